add_library(chromesh_test_programs STATIC ../support/programs.cpp)
target_include_directories(chromesh_test_programs PUBLIC "${PROJECT_SOURCE_DIR}/tests")
target_link_libraries(chromesh_test_programs PUBLIC chromesh_cli chromesh_coloring)

# The chromesh command with the test algorithms added, built as a researcher would build their own.
add_executable(chromesh-tester ../support/programs_main.cpp)
target_link_libraries(chromesh-tester PRIVATE chromesh_test_programs)
set_target_properties(chromesh-tester PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")

chromesh_tests(chromesh_test_programs)
add_dependencies(test_runtime chromesh-tester)
