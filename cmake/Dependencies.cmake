find_package(MLIR REQUIRED CONFIG HINTS /usr/lib/llvm-22/lib/cmake/mlir)
if(NOT LLVM_VERSION_MAJOR EQUAL 22)
  message(FATAL_ERROR "cprog needs LLVM 22, not ${LLVM_PACKAGE_VERSION}")
endif()
find_package(Threads REQUIRED)

# Sets CPROG_<name>_LIBRARY to the shared library, and checks for its header.
function(cprog_find_library name header)
  find_library(CPROG_${name}_LIBRARY ${name} REQUIRED)
  find_path(CPROG_${name}_INCLUDE_DIR ${header} REQUIRED)
  include_directories(SYSTEM ${CPROG_${name}_INCLUDE_DIR})
endfunction()

cprog_find_library(gmp gmp.h)
cprog_find_library(flint flint/fmpz_mat.h)
cprog_find_library(isl isl/set.h)
cprog_find_library(glpk glpk.h)
cprog_find_library(z3 z3++.h)
