find_package(nlohmann_json REQUIRED)

chromesh_layer(chromesh_program)
target_link_libraries(chromesh_program PUBLIC chromesh_protocol
                      PRIVATE chromesh_support nlohmann_json::nlohmann_json)
