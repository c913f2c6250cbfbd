# Each folder is a layer, and a layer can include only the layers that it links to.
#
# The source root is on no include path. Instead every layer gets an include directory of its own
# that holds one link, chromesh/<folder>, so a vertex program that names a header of topology/
# does not compile.

# chromesh_unite(<target> <source>...)
# Compiles the sources of each folder as one unit, so that the headers are read once for all of them.
# That builds and lints several times faster. In return, private names must be unique in a folder.
option(CHROMESH_UNITY "Compile the sources of each folder as one unit" ON)
function(chromesh_unite target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${CHROMESH_UNITY} UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    cmake_path(ABSOLUTE_PATH source OUTPUT_VARIABLE path)
    cmake_path(GET path PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP "${group}")
  endforeach()
endfunction()

# chromesh_layer(<target> [EXCLUDE <source>...])
# Builds every .cpp below the current folder, but for the excluded ones, into a static library.
function(chromesh_layer target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" EXCLUDE)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.cpp)
  list(REMOVE_ITEM sources ${arg_EXCLUDE} "")
  add_library(${target} STATIC ${sources})
  chromesh_unite(${target} ${sources})

  file(RELATIVE_PATH folder "${PROJECT_SOURCE_DIR}" "${CMAKE_CURRENT_SOURCE_DIR}")
  set(root "${PROJECT_BINARY_DIR}/layers/${target}")
  cmake_path(GET folder PARENT_PATH parent)
  file(MAKE_DIRECTORY "${root}/chromesh/${parent}")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${root}/chromesh/${folder}" SYMBOLIC)
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${root}>")
endfunction()

# Asio lives among the system headers, out of reach of include paths. Every one of its headers
# includes its configuration header, so shadowing that one shuts out the whole library.
function(chromesh_forbid_asio target)
  set(root "${PROJECT_BINARY_DIR}/layers/no_asio")
  file(CONFIGURE OUTPUT "${root}/asio/detail/config.hpp"
       CONTENT "#error \"a vertex program may not use Asio: it sees its ports and nothing else\"\n")
  target_include_directories(${target} PRIVATE "${root}")
endfunction()
