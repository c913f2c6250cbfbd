find_path(ASIO_INCLUDE_DIR asio.hpp REQUIRED)

chromesh_layer(chromesh_daemon WITH_ASIO EXCLUDE main.cpp)
target_include_directories(chromesh_daemon SYSTEM PUBLIC "$<BUILD_INTERFACE:${ASIO_INCLUDE_DIR}>")
target_link_libraries(chromesh_daemon PUBLIC chromesh_program chromesh_support Threads::Threads)

add_executable(chromesh-node main.cpp)
target_link_libraries(chromesh-node PRIVATE chromesh_daemon chromesh_coloring)
