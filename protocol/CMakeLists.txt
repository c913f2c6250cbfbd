# Cap'n Proto's own CMake package works only in projects that enable C.
pkg_check_modules(CAPNP REQUIRED IMPORTED_TARGET GLOBAL capnp)
find_program(CAPNP_COMPILER capnp REQUIRED)
find_package(OpenSSL 3 REQUIRED)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

set(schema "${CMAKE_CURRENT_BINARY_DIR}/wire.capnp")
add_custom_command(OUTPUT "${schema}.c++" "${schema}.h" DEPENDS wire.capnp
  COMMAND "${CAPNP_COMPILER}" compile "-oc++:${CMAKE_CURRENT_BINARY_DIR}" wire.capnp
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" VERBATIM)
# The linter needs these before it can parse the files that include them.
add_custom_target(chromesh_schemas DEPENDS "${schema}.h")

chromesh_layer(chromesh_protocol)
add_dependencies(chromesh_protocol chromesh_schemas)
target_sources(chromesh_protocol PRIVATE "${schema}.c++")
set_source_files_properties("${schema}.c++" PROPERTIES
  COMPILE_OPTIONS "-include;${CMAKE_CURRENT_SOURCE_DIR}/capnp_quirks.hpp")
target_include_directories(chromesh_protocol SYSTEM PRIVATE
  "${XXHASH_INCLUDE_DIR}" "${CMAKE_CURRENT_BINARY_DIR}")
target_compile_definitions(chromesh_protocol PRIVATE XXH_INLINE_ALL)
set_source_files_properties(version.cpp PROPERTIES
  COMPILE_DEFINITIONS CHROMESH_RELEASE="${PROJECT_VERSION}")
target_link_libraries(chromesh_protocol PRIVATE fmt::fmt PkgConfig::CAPNP OpenSSL::SSL)
