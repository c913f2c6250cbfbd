cmake_minimum_required(VERSION 3.22)
project(chromesh VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Distributed edge coloring with max degree + 1 colors, over real sockets")

option(CHROMESH_TESTS "Build the tests" ON)
option(CHROMESH_WERROR "Treat warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG" CACHE STRING "Flags of the Release build" FORCE)
endif()
add_compile_options(-Wall -Wextra -Wconversion $<$<BOOL:${CHROMESH_WERROR}>:-Werror>)

if(SKBUILD)
  include(deploy/package/wheel/Requirements.cmake)
endif()
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)

include(cmake/Embed.cmake)
include(cmake/Layers.cmake)
include(cmake/Sanitize.cmake)
include(cmake/Sources.cmake)

add_subdirectory(support)
add_subdirectory(protocol)
add_subdirectory(topology)
add_subdirectory(node/program)
add_subdirectory(node/coloring)
add_subdirectory(node/daemon)
add_subdirectory(coordinator)
add_subdirectory(python)

# In the order in which they link.
set(CHROMESH_LAYERS cli tools problems engines control core topology daemon coloring program protocol
                    support)
list(TRANSFORM CHROMESH_LAYERS PREPEND chromesh_)
if(SKBUILD)
  add_subdirectory(deploy/package/wheel)
else()
  add_subdirectory(deploy/package)
endif()

if(CHROMESH_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
