add_executable(chromesh-cheaters cheaters.cpp)
target_link_libraries(chromesh-cheaters PRIVATE chromesh_cli)
add_executable(chromesh-forge forge.cpp)
target_link_libraries(chromesh-forge PRIVATE chromesh_protocol)
add_dependencies(chromesh-cheaters chromesh-forge)
set_target_properties(chromesh-cheaters chromesh-forge PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")

# Selenium is Debian's package, which another python3 that comes first in PATH would not see.
find_program(CHROMESH_SYSTEM_PYTHON python3 HINTS /usr/bin REQUIRED)

foreach(name IN ITEMS audit audit_trace trace capture pages)
  set(program chromesh)
  if(name MATCHES "^audit")
    set(program chromesh-cheaters)
  endif()
  add_test(NAME locality_${name}
           COMMAND "${CHROMESH_SYSTEM_PYTHON}" -B "${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py")
  set_tests_properties(locality_${name} PROPERTIES TIMEOUT 900 SKIP_RETURN_CODE 77 ENVIRONMENT
    "CHROMESH=$<TARGET_FILE:${program}>;SANITIZERS=${CHROMESH_SANITIZE};PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/formats")
endforeach()
