# Stops unless the remaining arguments name variables that were found.
function(cprog_require title package)
  foreach(variable IN LISTS ARGN)
    if(NOT ${variable})
      message(FATAL_ERROR "${title} is missing; on Debian, install ${package}")
    endif()
  endforeach()
endfunction()

find_package(MLIR CONFIG HINTS /usr/lib/llvm-22/lib/cmake/mlir)
cprog_require(MLIR libmlir-22-dev MLIR_FOUND)
if(NOT LLVM_VERSION_MAJOR EQUAL 22)
  message(FATAL_ERROR "cprog needs LLVM 22, not ${LLVM_PACKAGE_VERSION}")
endif()
find_package(Threads REQUIRED)
find_library(CPROG_STATIC_GMP libgmp.a)
cprog_require(GMP libgmp-dev CPROG_STATIC_GMP)
find_library(CPROG_STATIC_PUGIXML libpugixml.a)
cprog_require(pugixml libpugixml-dev CPROG_STATIC_PUGIXML)

# For a library that is loaded on first use: finds its header, and defines
# CPROG_<name>_SONAME as the file to load and CPROG_<name>_PACKAGE as its package.
function(cprog_find_loadable name header)
  string(TOUPPER ${name} title)
  set(package lib${name}-dev)
  find_library(CPROG_${name}_LIBRARY ${name})
  find_path(CPROG_${name}_INCLUDE_DIR ${header})
  cprog_require(${title} ${package} CPROG_${name}_LIBRARY CPROG_${name}_INCLUDE_DIR)
  include_directories(SYSTEM ${CPROG_${name}_INCLUDE_DIR})
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${CPROG_${name}_LIBRARY}
    OUTPUT_VARIABLE headers COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCH "SONAME +([^\n]+)" line "${headers}")
  add_compile_definitions(CPROG_${name}_SONAME="${CMAKE_MATCH_1}"
    CPROG_${name}_PACKAGE="${package}")
  set(CPROG_${name}_SONAME ${CMAKE_MATCH_1} PARENT_SCOPE)
endfunction()

cprog_find_loadable(flint flint/fmpz_mat.h)
cprog_find_loadable(glpk glpk.h)
cprog_find_loadable(pari pari/pari.h)
cprog_find_loadable(z3 z3.h)
