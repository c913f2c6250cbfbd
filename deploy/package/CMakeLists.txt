include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

install(TARGETS chromesh chromesh-node)
install(FILES completion.bash RENAME chromesh
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
install(FILES completion.bash RENAME chromesh-node
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs" "${PROJECT_SOURCE_DIR}/examples" TYPE DOC)
install(FILES "${PROJECT_SOURCE_DIR}/README.md" TYPE DOC)

# The man pages are the programs' own help.
find_program(HELP2MAN help2man REQUIRED)
set(manual "${CMAKE_CURRENT_BINARY_DIR}/man1")
add_custom_command(OUTPUT "${manual}/chromesh.1.gz" DEPENDS chromesh chromesh-node manual.sh
  COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/manual.sh" "$<TARGET_FILE_DIR:chromesh>" "${manual}"
  COMMENT "Writing the man pages" VERBATIM)
add_custom_target(chromesh_manual ALL DEPENDS "${manual}/chromesh.1.gz")
install(DIRECTORY "${manual}" TYPE MAN)

# All that a vertex program of one's own may include. Later releases keep these working.
foreach(header IN ITEMS coordinator/main.hpp node/program/links.hpp node/program/program.hpp
                        node/program/record.hpp protocol/bits.hpp protocol/ids.hpp
                        protocol/vocabulary.hpp)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES "${PROJECT_SOURCE_DIR}/${header}"
          DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/chromesh/${folder}")
endforeach()

install(TARGETS ${CHROMESH_LAYERS} ARCHIVE DESTINATION "${CMAKE_INSTALL_LIBDIR}/chromesh")

set(config_folder "${CMAKE_INSTALL_LIBDIR}/cmake/chromesh")
configure_package_config_file(chromeshConfig.cmake.in chromeshConfig.cmake
  INSTALL_DESTINATION "${config_folder}" PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR)
write_basic_package_version_file(chromeshConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/chromeshConfig.cmake"
              "${CMAKE_CURRENT_BINARY_DIR}/chromeshConfigVersion.cmake"
        DESTINATION "${config_folder}")

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The chromesh maintainers")
set(CPACK_PACKAGE_DESCRIPTION
    "Every vertex is a thread or a process with its own socket and talks only to its\n\
neighbors, while a coordinator enforces round barriers and a cap on message size.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# For building vertex programs against the package.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "g++, cmake, pkg-config, libcapnp-dev, libexpat1-dev, \
libfmt-dev, libmetis-dev, libseccomp-dev, libsodium-dev, libssl-dev, libutf8proc-dev, libyaml-cpp-dev, zlib1g-dev")
include(CPack)
