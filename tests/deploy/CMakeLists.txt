# The other suites need engines, and run under `./dev test --deploy`.
# Debian's own interpreter comes first, as python3-yaml is installed for it.
find_program(CHROMESH_DEPLOY_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME deploy_files
         COMMAND "${CHROMESH_DEPLOY_PYTHON}" -B -m unittest generated_files own_scripts
         WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
add_test(NAME tutorial COMMAND "${CHROMESH_DEPLOY_PYTHON}" -B -m unittest tutorial
         WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
set_tests_properties(deploy_files tutorial PROPERTIES
  TIMEOUT 900 ENVIRONMENT "CHROMESH_BUILD=${PROJECT_BINARY_DIR}")
