# A project that was written against format version 1. It must never change.

cmake_minimum_required(VERSION 3.25)
project(Released CXX)

find_package(CProg 0.1 REQUIRED CONFIG)

foreach(name IN ITEMS Analysis Bridge Conversion Dialect DialectCommon Execution
    Export Import Math Pipelines Solver Transforms VASSDialect)
  if(NOT TARGET CProg::CProg${name})
    message(FATAL_ERROR "CProg::CProg${name} is gone")
  endif()
endforeach()

function(program name source library)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE CProg::${library})
endfunction()

program(embedding Embedding.cpp CProgPipelines)
program(headers Headers.cpp CProgExecution)
program(solver Solver.cpp CProgSolver)
program(bridge Solver.cpp CProgBridge)
program(transforms Transforms.cpp CProgTransforms)
