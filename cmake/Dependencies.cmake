find_package(MLIR REQUIRED CONFIG HINTS /usr/lib/llvm-22/lib/cmake/mlir)
if(NOT LLVM_VERSION_MAJOR EQUAL 22)
  message(FATAL_ERROR "cprog needs LLVM 22, not ${LLVM_PACKAGE_VERSION}")
endif()
find_package(Threads REQUIRED)
find_library(CPROG_STATIC_GMP libgmp.a REQUIRED)

# For a library that is loaded on first use: finds its header, and defines
# CPROG_<name>_SONAME as the file to load.
function(cprog_find_loadable name header)
  find_library(CPROG_${name}_LIBRARY ${name} REQUIRED)
  find_path(CPROG_${name}_INCLUDE_DIR ${header} REQUIRED)
  include_directories(SYSTEM ${CPROG_${name}_INCLUDE_DIR})
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${CPROG_${name}_LIBRARY}
    OUTPUT_VARIABLE headers COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCH "SONAME +([^\n]+)" line "${headers}")
  add_compile_definitions(CPROG_${name}_SONAME="${CMAKE_MATCH_1}")
endfunction()

cprog_find_loadable(flint flint/fmpz_mat.h)
cprog_find_loadable(glpk glpk.h)
cprog_find_loadable(z3 z3.h)
