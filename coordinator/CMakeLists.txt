chromesh_layer(chromesh_coordinator EXCLUDE cli/chromesh.cpp)
target_link_libraries(chromesh_coordinator
  PUBLIC chromesh_topology chromesh_coloring chromesh_daemon fmt::fmt)
