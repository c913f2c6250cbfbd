find_package(Catch2 REQUIRED)
include(Catch)

# Tests build several times faster with little optimization; the code under test keeps its own.
add_compile_options(-Og)

add_library(chromesh_test_main STATIC support/main.cpp)
target_link_libraries(chromesh_test_main PUBLIC Catch2::Catch2)
target_include_directories(chromesh_test_main PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
target_compile_definitions(chromesh_test_main PUBLIC
  CHROMESH_SOURCE_DIR="${PROJECT_SOURCE_DIR}" CHROMESH_BINARY_DIR="${PROJECT_BINARY_DIR}")

# chromesh_tests(<library>...)
# Builds every .cpp in the current folder into test_<folder>, and gives ctest each of its cases as
# "<folder>: <case>".
function(chromesh_tests)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME name)
  chromesh_glob(sources "${CMAKE_CURRENT_SOURCE_DIR}" *.cpp)
  add_executable(test_${name} ${sources})
  chromesh_unite(test_${name} ${sources})
  target_link_libraries(test_${name} PRIVATE chromesh_test_main ${ARGN})
  set_target_properties(test_${name} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
  catch_discover_tests(test_${name} TEST_PREFIX "${name}: " PROPERTIES TIMEOUT 900 LABELS ${name})
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite IN LISTS suites)
  cmake_path(GET suite PARENT_PATH folder)
  add_subdirectory("${folder}")
endforeach()
