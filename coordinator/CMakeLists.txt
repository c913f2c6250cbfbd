find_package(CLI11 REQUIRED)

chromesh_layer(chromesh_coordinator EXCLUDE cli/chromesh.cpp)
target_link_libraries(chromesh_coordinator
  PUBLIC chromesh_topology chromesh_coloring chromesh_daemon fmt::fmt
  PRIVATE $<BUILD_INTERFACE:CLI11::CLI11>)
include("${PROJECT_SOURCE_DIR}/deploy/Embed.cmake")

add_executable(chromesh cli/chromesh.cpp)
target_link_libraries(chromesh PRIVATE chromesh_coordinator)
add_dependencies(chromesh chromesh-node)
