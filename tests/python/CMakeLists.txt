# ./dev test installs pytest and the optional libraries there, for every build folder.
set(python "${PROJECT_SOURCE_DIR}/build/venv/bin/python")

function(chromesh_pytest name)
  add_test(NAME ${name} COMMAND "${python}" -m pytest -q -p no:cacheprovider ${ARGN}
           WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  set_tests_properties(${name} PROPERTIES TIMEOUT 1500 LABELS python ENVIRONMENT
    "CHROMESH=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/chromesh;CHROMESH_BUILD=${PROJECT_BINARY_DIR};CHROMESH_SANITIZE=${CHROMESH_SANITIZE}")
endfunction()

chromesh_pytest(python --ignore test_installing.py)
# A wheel's build has no sanitizers, and so would find nothing in the compiler's cache.
if(NOT CHROMESH_SANITIZE)
  chromesh_pytest(python_installing test_installing.py)
endif()
