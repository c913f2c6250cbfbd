# Each folder is a layer, and a layer can include only the layers that it links to.
#
# The source root is on no include path. Instead every layer gets an include directory of its own
# that holds one link, chromesh/<folder>, so a vertex program that names a header of topology/
# does not compile.

# chromesh_expose(<target> <file or folder>)
# Lets the target, and those that link to it, include it as chromesh/<path from the source root>.
function(chromesh_expose target path)
  file(REAL_PATH "${path}" path BASE_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
  file(REAL_PATH "${PROJECT_SOURCE_DIR}" source_root)
  file(RELATIVE_PATH name "${source_root}" "${path}")
  set(root "${PROJECT_BINARY_DIR}/layers/${target}")
  cmake_path(GET name PARENT_PATH parent)
  file(MAKE_DIRECTORY "${root}/chromesh/${parent}")
  file(CREATE_LINK "${path}" "${root}/chromesh/${name}" SYMBOLIC)
  target_include_directories(${target} PUBLIC "${root}")
endfunction()

# chromesh_layer(<target> [FOLDER <folder>] [WITH_ASIO] [EXCLUDE <source>...])
# Builds every .cpp below the folder, by default the current one, into a static library.
function(chromesh_layer target)
  cmake_parse_arguments(PARSE_ARGV 1 arg WITH_ASIO FOLDER EXCLUDE)
  cmake_path(APPEND CMAKE_CURRENT_SOURCE_DIR ${arg_FOLDER} OUTPUT_VARIABLE folder)
  chromesh_glob(sources "${folder}" RECURSE *.cpp)
  list(REMOVE_ITEM sources ${arg_EXCLUDE} "")
  list(TRANSFORM sources PREPEND "${folder}/")
  add_library(${target} STATIC ${sources})
  chromesh_unite(${target} ${sources})
  chromesh_expose(${target} "${folder}")

  # Asio lives among the system headers, out of reach of include paths. Every one of its headers
  # includes its configuration header, so shadowing that one shuts out the whole library.
  if(NOT arg_WITH_ASIO)
    set(root "${PROJECT_BINARY_DIR}/layers/no_asio")
    file(CONFIGURE OUTPUT "${root}/asio/detail/config.hpp"
         CONTENT "#error \"only node/daemon and coordinator/engines may use sockets\"\n")
    target_include_directories(${target} PRIVATE "${root}")
  endif()
endfunction()
