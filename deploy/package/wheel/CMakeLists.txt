# What the Python package holds beside its modules: bin/, lib/ and licenses/.
foreach(program IN ITEMS chromesh chromesh-node)
  # Unlike the newer RUNPATH, an RPATH also serves the libraries that the libraries need.
  set_target_properties(${program} PROPERTIES INSTALL_RPATH "$ORIGIN/../lib")
  target_link_options(${program} PRIVATE LINKER:--disable-new-dtags)
  install(TARGETS ${program} DESTINATION bin)
endforeach()

install(CODE "execute_process(COMMAND_ERROR_IS_FATAL ANY
  COMMAND [[${Python_EXECUTABLE}]] [[${CMAKE_CURRENT_SOURCE_DIR}/bundle.py]] \"\${CMAKE_INSTALL_PREFIX}\"
          [[$<TARGET_FILE:chromesh>]] [[$<TARGET_FILE:chromesh-node>]])")
