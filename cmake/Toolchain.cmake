# Defaults that must be chosen before project(). The user's own choices win.

if(NOT DEFINED CMAKE_CXX_COMPILER AND NOT DEFINED ENV{CXX})
  find_program(CPROG_CLANGXX clang++-22)
  find_program(CPROG_CLANG clang-22)
  if(CPROG_CLANGXX AND CPROG_CLANG)
    set(CMAKE_CXX_COMPILER ${CPROG_CLANGXX})
    set(CMAKE_C_COMPILER ${CPROG_CLANG})
  endif()
endif()

find_program(CMAKE_CXX_COMPILER_LAUNCHER ccache)
if(NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER "")
endif()

set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build")
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "Flags for Release")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
