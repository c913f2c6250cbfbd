find_package(EXPAT REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(yaml_cpp REQUIRED IMPORTED_TARGET GLOBAL yaml-cpp)

chromesh_layer(chromesh_topology)
target_link_libraries(chromesh_topology PRIVATE
  fmt::fmt EXPAT::EXPAT nlohmann_json::nlohmann_json PkgConfig::yaml_cpp ZLIB::ZLIB)
