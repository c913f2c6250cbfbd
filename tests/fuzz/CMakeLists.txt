# libFuzzer targets, one folder to an area. `./dev fuzz` builds and runs them.
#
# Without the option the sources get compile commands, for the linter, and are not built.
option(CHROMESH_FUZZ "Build the libFuzzer targets (needs Clang)" OFF)
add_custom_target(fuzzers)

# chromesh_fuzzer(<name> <source> <library>...)
# Builds <source> into the executable fuzz_<name>.
function(chromesh_fuzzer name source)
  if(CHROMESH_FUZZ)
    add_executable(fuzz_${name} ${source})
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    add_dependencies(fuzzers fuzz_${name})
  else()
    add_library(fuzz_${name} OBJECT EXCLUDE_FROM_ALL ${source})
  endif()
  target_link_libraries(fuzz_${name} PRIVATE ${ARGN})
endfunction()

file(GLOB areas CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(area IN LISTS areas)
  cmake_path(GET area PARENT_PATH folder)
  add_subdirectory("${folder}")
endforeach()
