# networkx is Debian's package, which another python3 that comes first in PATH would not see.
find_program(CHROMESH_SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB scripts CONFIGURE_DEPENDS test_*.py)
foreach(script IN LISTS scripts)
  cmake_path(GET script STEM stem)
  string(REPLACE "test_" "formats_" name "${stem}")
  add_test(NAME ${name} COMMAND "${CHROMESH_SYSTEM_PYTHON}" -B "${script}")
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 SKIP_RETURN_CODE 77
    ENVIRONMENT "CHROMESH=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/chromesh;SANITIZERS=${CHROMESH_SANITIZE}")
endforeach()
