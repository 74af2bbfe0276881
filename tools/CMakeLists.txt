add_compile_definitions(CPROG_VERSION="${PROJECT_VERSION}")

add_subdirectory(cprogc)
add_subdirectory(cprog-gen)
add_subdirectory(cprog-lsp)
add_subdirectory(cprog-opt)
add_subdirectory(cprog-run)
add_subdirectory(plugin)
