pkg_check_modules(seccomp REQUIRED IMPORTED_TARGET GLOBAL libseccomp)

chromesh_layer(chromesh_coordinator EXCLUDE cli/chromesh.cpp)
target_link_libraries(chromesh_coordinator
  PUBLIC chromesh_topology chromesh_coloring chromesh_daemon fmt::fmt
  PRIVATE PkgConfig::seccomp)
chromesh_embed(chromesh_coordinator page_assets.inc "${CMAKE_CURRENT_SOURCE_DIR}/pages/assets" *)
chromesh_embed(chromesh_coordinator deploy_templates.inc "${PROJECT_SOURCE_DIR}/deploy"
  image/* scripts/* compose/* kubernetes/* netns/* slurm/* ssh/*)

add_executable(chromesh cli/chromesh.cpp)
target_link_libraries(chromesh PRIVATE chromesh_coordinator)
add_dependencies(chromesh chromesh-node)
