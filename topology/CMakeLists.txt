chromesh_layer(chromesh_topology)
target_link_libraries(chromesh_topology PRIVATE fmt::fmt)
