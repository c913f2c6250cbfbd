cmake_minimum_required(VERSION 3.22)
project(breadth_first LANGUAGES CXX)

find_package(chromesh 0.1 REQUIRED)

add_executable(breadth-first breadth_first.cpp)
target_link_libraries(breadth-first PRIVATE chromesh::chromesh)
