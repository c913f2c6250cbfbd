# What chromesh is measured against. Only `./dev bench` builds these.
add_custom_target(chromesh_baselines)
foreach(name IN ITEMS boost_coloring table_coloring floor)
  add_executable(bench_${name} EXCLUDE_FROM_ALL ${name}.cpp)
  # This comes after the tests' -Og, and so decides.
  target_compile_options(bench_${name} PRIVATE -O2)
  target_link_libraries(bench_${name} PRIVATE Threads::Threads)
  set_target_properties(bench_${name} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
  add_dependencies(chromesh_baselines bench_${name})
endforeach()
