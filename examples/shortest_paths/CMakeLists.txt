cmake_minimum_required(VERSION 3.22)
project(shortest_paths LANGUAGES CXX)

find_package(chromesh 0.2 REQUIRED)

add_executable(shortest-paths shortest_paths.cpp)
target_link_libraries(shortest-paths PRIVATE chromesh::chromesh)
