# Compiler settings, and the helpers that declare libraries and TableGen output.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

# Debian keeps the shared MLIR outside the loader's path.
set(CMAKE_INSTALL_RPATH ${LLVM_LIBRARY_DIR})
# Else CMake pads the path with an empty entry, which means the current folder.
set(CMAKE_BUILD_WITH_INSTALL_RPATH ON)

# `pow(2, n)` may find the C library's function, whose result converts to an Integer.
add_compile_options(-Wall -Wextra -Werror=float-conversion -Wno-unused-parameter
  -Wno-missing-field-initializers -ffunction-sections -fdata-sections
  -fno-semantic-interposition)
add_link_options(LINKER:--gc-sections LINKER:--as-needed)
find_program(CPROG_LLD ld.lld HINTS ${LLVM_TOOLS_BINARY_DIR})
if(CPROG_LLD AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  add_link_options(--ld-path=${CPROG_LLD})
  set(CPROG_USES_LLD ON)
endif()
if(CPROG_SANITIZE)
  add_compile_options(-fsanitize=${CPROG_SANITIZE} -fno-sanitize-recover=all
    -O1 -g1)
  add_link_options(-fsanitize=${CPROG_SANITIZE})
endif()

set(CPROG_GENERATED_DIR ${PROJECT_BINARY_DIR}/include)
include_directories(SYSTEM ${LLVM_INCLUDE_DIRS} ${MLIR_INCLUDE_DIRS}
  ${CPROG_GENERATED_DIR})
add_custom_target(cprog-headers)
include(${CMAKE_CURRENT_LIST_DIR}/Precompiled.cmake)

# cprog_library(CProgName SOURCES a.cpp ... USES ours ... SHARED theirs ...)
# A target with the property CPROG_STATIC brings its own copies of SHARED.
function(cprog_library name)
  cmake_parse_arguments(ARG "" "" "SOURCES;USES;SHARED" ${ARGN})
  add_library(${name} STATIC ${ARG_SOURCES})
  target_include_directories(${name} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${name} PUBLIC ${ARG_USES})
  foreach(library IN LISTS ARG_SHARED)
    target_link_libraries(${name} PUBLIC
      $<$<NOT:$<BOOL:$<TARGET_PROPERTY:CPROG_STATIC>>>:${library}>)
  endforeach()
  target_compile_features(${name} PUBLIC cxx_std_20)
  if(name MATCHES "^CProg(Math|System|Smt|Facts|Engine|Portfolio|Encodings)")
    cprog_use_precompiled(${name} plain)
  else()
    cprog_use_precompiled(${name} mlir)
  endif()
  add_dependencies(${name} cprog-headers)
  set_property(GLOBAL APPEND PROPERTY CPROG_LIBRARIES ${name})
endfunction()

# cprog_tool(name SOURCES a.cpp ... USES libraries ...)
function(cprog_tool name)
  cmake_parse_arguments(ARG "" "" "SOURCES;USES" ${ARGN})
  add_executable(${name} ${ARG_SOURCES})
  target_link_libraries(${name} PRIVATE ${ARG_USES})
  cprog_use_precompiled(${name} mlir)
  install(TARGETS ${name})
endfunction()

# Runs mlir-tblgen with the remaining arguments.
function(cprog_tablegen source output)
  cmake_path(ABSOLUTE_PATH source)
  cmake_path(GET output PARENT_PATH folder)
  file(MAKE_DIRECTORY ${CPROG_GENERATED_DIR}/${folder})
  list(TRANSFORM MLIR_INCLUDE_DIRS PREPEND -I OUTPUT_VARIABLE includes)
  add_custom_command(OUTPUT ${CPROG_GENERATED_DIR}/${output}
    COMMAND mlir-tblgen ${ARGN} ${includes} -I${PROJECT_SOURCE_DIR}/dialects
      ${source} -o ${CPROG_GENERATED_DIR}/${output}
    DEPENDS ${source} ${PROJECT_SOURCE_DIR}/dialects/Common/Common.td)
  string(MAKE_C_IDENTIFIER ${output} target)
  add_custom_target(${target} DEPENDS ${CPROG_GENERATED_DIR}/${output})
  add_dependencies(cprog-headers ${target})
endfunction()

# Generates the classes that <name>.td declares.
function(cprog_dialect name)
  set(stem cprog/Dialect/${name}/${name})
  set(kinds dialect typedef attrdef op)
  set(parts Dialect Types Attrs Ops)
  foreach(kind part IN ZIP_LISTS kinds parts)
    cprog_tablegen(${name}.td ${stem}${part}.h.inc -gen-${kind}-decls ${ARGN})
    cprog_tablegen(${name}.td ${stem}${part}.cpp.inc -gen-${kind}-defs ${ARGN})
  endforeach()
endfunction()

# Generates the pass classes of include/cprog/<group>/Passes.td.
function(cprog_passes group)
  cprog_tablegen(${PROJECT_SOURCE_DIR}/include/cprog/${group}/Passes.td
    cprog/${group}/Passes.h.inc -gen-pass-decls -name ${group})
endfunction()
