find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

chromesh_layer(chromesh_protocol)
target_include_directories(chromesh_protocol SYSTEM PRIVATE "${XXHASH_INCLUDE_DIR}")
target_link_libraries(chromesh_protocol PRIVATE fmt::fmt)

# Generated sources, which the linter needs before it can parse the files that include them.
add_custom_target(chromesh_schemas)
