find_package(GTest REQUIRED)

file(GLOB_RECURSE unit_tests CONFIGURE_DEPENDS *Test.cpp)
add_executable(unit-tests ${unit_tests})
target_include_directories(unit-tests PRIVATE Unit ../lib/Engines)
target_link_libraries(unit-tests PRIVATE CProgDriver GTest::gtest_main)
cprog_precompile(tests ${CPROG_PLAIN_HEADERS} <random> <gtest/gtest.h>)
if(TARGET precompiled-tests)
  target_link_libraries(precompiled-tests PRIVATE GTest::gtest)
endif()
cprog_use_precompiled(unit-tests tests)
set_target_properties(unit-tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY Unit)

add_executable(compare-native Property/CompareNative.cpp)
target_link_libraries(compare-native PRIVATE CProgExecution)

add_library(faulty-z3 MODULE Smt/FaultyZ3.cpp)

# In a plain build these replay the inputs that they are given.
add_custom_target(fuzzers)
foreach(format IN ITEMS cprog dioph spec pnml lola tts smt2 mlir llvm)
  add_executable(fuzz-${format} Fuzz/Format.cpp)
  target_compile_definitions(fuzz-${format} PRIVATE CPROG_FORMAT="${format}")
  target_link_libraries(fuzz-${format} PRIVATE fuzz-target)
  add_dependencies(fuzzers fuzz-${format})
endforeach()
add_library(fuzz-target STATIC Fuzz/Target.cpp)
target_link_libraries(fuzz-target PUBLIC CProgPipelines)
if(CPROG_SANITIZE MATCHES fuzzer)
  target_link_options(fuzz-target INTERFACE -fsanitize=fuzzer)
else()
  target_sources(fuzz-target PRIVATE Fuzz/Main.cpp)
endif()

add_subdirectory(Layers)

# Tests build these on their own. The linter needs their compile commands.
file(GLOB projects Compatibility/Inputs/project/*.cpp ../examples/embedding/*.cpp)
add_library(built-by-tests OBJECT EXCLUDE_FROM_ALL Conversion/Inputs/caller.cpp ${projects})
target_link_libraries(built-by-tests PRIVATE CProgPipelines)

find_program(CPROG_LIT lit HINTS ${LLVM_TOOLS_BINARY_DIR} REQUIRED)
configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)
configure_file(Unit/lit.site.cfg.py.in Unit/lit.site.cfg.py @ONLY)
configure_file(lit.in lit @ONLY FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
configure_file(strict.in bin/cprogc @ONLY FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
add_test(NAME lit COMMAND ${CMAKE_CURRENT_BINARY_DIR}/lit)
