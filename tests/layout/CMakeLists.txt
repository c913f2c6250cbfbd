# Each layer with the layers that it links to, for comparison with the documented diagram.
set(links "")
foreach(layer IN LISTS CHROMESH_LAYERS)
  get_target_property(linked ${layer} LINK_LIBRARIES)
  string(APPEND links "${layer};${linked}\n")
endforeach()
file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/links.txt" "${links}")

find_program(PYTHON3 python3 REQUIRED)
add_test(NAME layout COMMAND "${PYTHON3}" -B "${CMAKE_CURRENT_SOURCE_DIR}/test_layout.py")
set_tests_properties(layout PROPERTIES TIMEOUT 600
  ENVIRONMENT "CHROMESH_BUILD=${PROJECT_BINARY_DIR};CMAKE=${CMAKE_COMMAND}")
