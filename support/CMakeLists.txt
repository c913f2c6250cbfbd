find_package(CLI11 REQUIRED)

chromesh_layer(chromesh_support)
target_link_libraries(chromesh_support PUBLIC fmt::fmt PRIVATE CLI11::CLI11)
set_source_files_properties(options.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
