cmake_minimum_required(VERSION 3.25)

include(cmake/Toolchain.cmake)
project(CProg VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Compiler and verifier for counter programs")

option(CPROG_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
set(CPROG_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined")

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

add_subdirectory(dialects)
add_subdirectory(lib)
add_subdirectory(tools)
add_subdirectory(bench EXCLUDE_FROM_ALL)
include(cmake/Reference.cmake)
include(cmake/Released.cmake)
include(cmake/Install.cmake)
if(CPROG_BUILD_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
