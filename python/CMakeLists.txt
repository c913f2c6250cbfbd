# The package works without this module, only slower. Python cannot load one that has a sanitizer,
# and one without the GIL has no stable ABI.
find_package(Python 3.10 COMPONENTS Interpreter OPTIONAL_COMPONENTS Development.Module)
if(NOT Python_Development.Module_FOUND OR CHROMESH_SANITIZE OR CHROMESH_FUZZ
   OR (SKBUILD AND NOT SKBUILD_SABI_COMPONENT))
  add_custom_target(chromesh_python)
  return()
endif()

set(sources colors.cpp edges.cpp module.cpp)
list(TRANSFORM sources PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/compiled/")
add_library(chromesh_python MODULE ${sources})
chromesh_unite(chromesh_python ${sources})
chromesh_expose(chromesh_python compiled)
target_link_libraries(chromesh_python PRIVATE Python::Module)
target_compile_definitions(chromesh_python PRIVATE Py_LIMITED_API=0x030A0000)
# Python may have loaded an older libstdc++ than the builder's, so the module has a private one.
target_link_options(chromesh_python PRIVATE -static-libstdc++ -static-libgcc LINKER:--exclude-libs,ALL)
set_target_properties(chromesh_python PROPERTIES
  OUTPUT_NAME _compiled_loops PREFIX "" SUFFIX .abi3.so CXX_VISIBILITY_PRESET hidden)
if(SKBUILD)
  install(TARGETS chromesh_python DESTINATION .)
endif()
