# chromesh_embed(<target> <include file> <folder> <pattern>...)
# Compiles text files into a target, so that an installed chromesh needs no checkout. The include
# file holds a {"name", "text"} initializer for each. Patterns name an extension, or an editor's
# backup would match them.
function(chromesh_embed target include_file folder)
  chromesh_glob(names "${folder}" ${ARGN})
  set(entries "")
  foreach(name IN LISTS names)
    file(READ "${folder}/${name}" text)
    string(APPEND entries "{\"${name}\", R\"embedded(${text})embedded\"},\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${folder}/${name}")
  endforeach()
  set(output "${PROJECT_BINARY_DIR}/embedded")
  file(CONFIGURE OUTPUT "${output}/${include_file}" CONTENT "@entries@" @ONLY)
  target_include_directories(${target} PRIVATE "${output}")
endfunction()
