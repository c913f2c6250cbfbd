# Six rooms, each of which can include only what it links to. docs/architecture.md draws them.
find_package(nlohmann_json REQUIRED)
find_library(METIS_LIBRARY metis REQUIRED)
find_path(METIS_INCLUDE_DIR metis.h REQUIRED)
pkg_check_modules(seccomp REQUIRED IMPORTED_TARGET GLOBAL libseccomp)

chromesh_layer(chromesh_core FOLDER core)
target_link_libraries(chromesh_core PUBLIC chromesh_program chromesh_topology nlohmann_json::nlohmann_json)

chromesh_layer(chromesh_control FOLDER control)
target_link_libraries(chromesh_control PUBLIC chromesh_core PRIVATE ${METIS_LIBRARY})
target_include_directories(chromesh_control SYSTEM PRIVATE "${METIS_INCLUDE_DIR}")

chromesh_layer(chromesh_engines FOLDER engines WITH_ASIO)
target_link_libraries(chromesh_engines PUBLIC chromesh_control PRIVATE chromesh_daemon)

chromesh_layer(chromesh_problems FOLDER problems)
target_link_libraries(chromesh_problems PUBLIC chromesh_core PRIVATE chromesh_coloring)

chromesh_layer(chromesh_tools FOLDER tools)
target_link_libraries(chromesh_tools PUBLIC chromesh_engines chromesh_problems PRIVATE PkgConfig::seccomp)
chromesh_embed(chromesh_tools page_assets.inc "${CMAKE_CURRENT_SOURCE_DIR}/tools/report/assets"
  *.css *.html *.js)
chromesh_embed(chromesh_tools deploy_templates.inc "${PROJECT_SOURCE_DIR}/deploy"
  image/*Dockerfile scripts/*.sh compose/*.sh compose/*.yml netns/*.sh slurm/*.sh ssh/*.sh
  kubernetes/*.sh kubernetes/*.yaml kubernetes/*.Dockerfile)

chromesh_layer(chromesh_cli FOLDER cli EXCLUDE chromesh.cpp)
chromesh_expose(chromesh_cli main.hpp)
target_link_libraries(chromesh_cli PUBLIC chromesh_tools PRIVATE chromesh_daemon chromesh_coloring)

add_executable(chromesh cli/chromesh.cpp)
target_link_libraries(chromesh PRIVATE chromesh_cli)
add_dependencies(chromesh chromesh-node)
