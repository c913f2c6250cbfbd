find_program(PYTHON3 python3 REQUIRED)

file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM name)
  string(REPLACE "test_" "e2e_" name "${name}")
  add_test(NAME ${name} COMMAND "${PYTHON3}" -B "${script}" -v)
  set_tests_properties(${name} PROPERTIES
    TIMEOUT 900 ENVIRONMENT "CHROMESH_BUILD_DIR=${PROJECT_BINARY_DIR}")
endforeach()
