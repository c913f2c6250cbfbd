chromesh_layer(chromesh_daemon EXCLUDE main.cpp)
target_link_libraries(chromesh_daemon PUBLIC chromesh_program PRIVATE fmt::fmt)
