# The test builds the examples against the installed package. This target only shows them to the
# compiler's warnings and to the linter.
add_library(chromesh_example OBJECT
  "${PROJECT_SOURCE_DIR}/examples/breadth_first/breadth_first.cpp"
  "${PROJECT_SOURCE_DIR}/examples/shortest_paths/shortest_paths.cpp")
target_link_libraries(chromesh_example PRIVATE chromesh_cli)

# Sanitized libraries link only into sanitized programs.
if(CHROMESH_SANITIZE)
  return()
endif()
foreach(way IN ITEMS prefix deb clone)
  add_test(NAME package_${way} COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/check.sh" ${way}
                                       "${PROJECT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}")
  set_tests_properties(package_${way} PROPERTIES
    SKIP_RETURN_CODE 77 TIMEOUT 1500 RESOURCE_LOCK install)
endforeach()
