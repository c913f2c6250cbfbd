# The test builds the example against the installed package. This target only shows it to the
# compiler's warnings and to the linter.
add_library(chromesh_example OBJECT "${PROJECT_SOURCE_DIR}/examples/breadth_first/breadth_first.cpp")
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
