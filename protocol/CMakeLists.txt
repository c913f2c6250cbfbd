chromesh_layer(chromesh_protocol)

# Generated sources, which the linter needs before it can parse the files that include them.
add_custom_target(chromesh_schemas)
