find_package(EXPAT REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET GLOBAL libutf8proc)
pkg_check_modules(yaml_cpp REQUIRED IMPORTED_TARGET GLOBAL yaml-cpp)

chromesh_layer(chromesh_topology)
target_link_libraries(chromesh_topology PUBLIC chromesh_support PRIVATE
  EXPAT::EXPAT nlohmann_json::nlohmann_json PkgConfig::utf8proc PkgConfig::yaml_cpp
  ZLIB::ZLIB)
