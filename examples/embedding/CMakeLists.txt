cmake_minimum_required(VERSION 3.25)
project(Embedding CXX)

find_package(CProg REQUIRED CONFIG)

add_executable(embedding Main.cpp)
target_link_libraries(embedding PRIVATE CProg::CProgPipelines)
