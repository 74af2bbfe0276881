add_executable(walk-rate WalkRate.cpp)
target_link_libraries(walk-rate PRIVATE CProgPipelines)
cprog_use_precompiled(walk-rate mlir)
