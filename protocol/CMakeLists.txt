# Cap'n Proto's own CMake package works only in projects that enable C.
pkg_check_modules(CAPNP REQUIRED IMPORTED_TARGET GLOBAL capnp)
find_program(CAPNP_COMPILER capnp REQUIRED)
pkg_check_modules(SODIUM REQUIRED IMPORTED_TARGET GLOBAL libsodium)
find_package(OpenSSL 3 REQUIRED)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

set(schemas wire.capnp trace.capnp)
list(TRANSFORM schemas REPLACE ".+" "${CMAKE_CURRENT_BINARY_DIR}/\\0.c++" OUTPUT_VARIABLE sources)
list(TRANSFORM schemas REPLACE ".+" "${CMAKE_CURRENT_BINARY_DIR}/\\0.h" OUTPUT_VARIABLE headers)
add_custom_command(OUTPUT ${sources} ${headers} DEPENDS ${schemas}
  COMMAND "${CAPNP_COMPILER}" compile "-oc++:${CMAKE_CURRENT_BINARY_DIR}" ${schemas}
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" VERBATIM)
# The linter needs these before it can parse the files that include them.
add_custom_target(chromesh_schemas DEPENDS ${headers})

# The digest has a source file of its own, so an edit compiles one more line and nothing else.
chromesh_glob(names "${PROJECT_SOURCE_DIR}" RECURSE
  support/*.[ch]pp protocol/*.[ch]pp protocol/*.capnp node/*.[ch]pp)
list(TRANSFORM names PREPEND "${PROJECT_SOURCE_DIR}/" OUTPUT_VARIABLE digested)
set(digest "${CMAKE_CURRENT_BINARY_DIR}/build_digest.cpp")
add_custom_command(OUTPUT "${digest}" DEPENDS build_digest.cmake ${digested}
  COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}" "-DNAMES=${names}" "-DOUTPUT=${digest}"
          -P "${CMAKE_CURRENT_SOURCE_DIR}/build_digest.cmake" VERBATIM)

chromesh_layer(chromesh_protocol)
include(enums.cmake)
set(generated "${CMAKE_CURRENT_BINARY_DIR}/include")
chromesh_schema_enums("${CMAKE_CURRENT_SOURCE_DIR}/wire.capnp" "${generated}/chromesh/protocol/enums.hpp")
target_include_directories(chromesh_protocol PUBLIC "${generated}")
add_dependencies(chromesh_protocol chromesh_schemas)
target_sources(chromesh_protocol PRIVATE ${sources} "${digest}")
set_source_files_properties(${sources} PROPERTIES
  COMPILE_OPTIONS "-include;${CMAKE_CURRENT_SOURCE_DIR}/capnp_quirks.hpp")
target_include_directories(chromesh_protocol SYSTEM PRIVATE
  "${XXHASH_INCLUDE_DIR}" "${CMAKE_CURRENT_BINARY_DIR}")
target_compile_definitions(chromesh_protocol PRIVATE XXH_INLINE_ALL)
set_source_files_properties(version.cpp PROPERTIES
  COMPILE_DEFINITIONS CHROMESH_RELEASE="${PROJECT_VERSION}")
target_link_libraries(chromesh_protocol PRIVATE
  chromesh_support PkgConfig::CAPNP PkgConfig::SODIUM OpenSSL::SSL)
