cmake_minimum_required(VERSION 3.25)
project(Embedding CXX)

find_package(CProg REQUIRED CONFIG)

add_executable(driver Driver.cpp)
target_link_libraries(driver PRIVATE CProg::CProgDriver)

add_executable(embedding Passes.cpp)
target_link_libraries(embedding PRIVATE CProg::CProgPipelines)
