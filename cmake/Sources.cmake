# chromesh_glob(<variable> <folder> [RECURSE] <pattern>...)
# Lists files relative to the folder. Hidden ones, such as an editor's lock .#main.cpp, are left out.
function(chromesh_glob variable folder)
  cmake_parse_arguments(PARSE_ARGV 2 arg RECURSE "" "")
  list(TRANSFORM arg_UNPARSED_ARGUMENTS PREPEND "${folder}/" OUTPUT_VARIABLE patterns)
  set(mode GLOB)
  if(arg_RECURSE)
    set(mode GLOB_RECURSE)
  endif()
  file(${mode} names CONFIGURE_DEPENDS RELATIVE "${folder}" ${patterns})
  list(FILTER names EXCLUDE REGEX "(^|/)\\.")
  set(${variable} ${names} PARENT_SCOPE)
endfunction()

# chromesh_unite(<target> <source>...)
# Compiles the sources of each folder as one unit, so that the headers are read once for all of them.
# That builds and lints several times faster. In return, private names must be unique in a folder.
#
# A twin target, <target>_alone, gives editors a compile command for each source. Nothing builds it.
option(CHROMESH_UNITY "Compile the sources of each folder as one unit" ON)
function(chromesh_unite target)
  if(NOT CHROMESH_UNITY)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    cmake_path(ABSOLUTE_PATH source OUTPUT_VARIABLE path)
    cmake_path(GET path PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${group}")
  endforeach()

  add_library(${target}_alone OBJECT EXCLUDE_FROM_ALL ${ARGN})
  foreach(property IN ITEMS INCLUDE_DIRECTORIES COMPILE_DEFINITIONS)
    set_property(TARGET ${target}_alone PROPERTY ${property} "$<TARGET_PROPERTY:${target},${property}>")
  endforeach()
endfunction()
