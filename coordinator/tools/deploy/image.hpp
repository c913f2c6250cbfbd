#pragma once

#include <string>

#include "chromesh/coordinator/tools/deploy/folder.hpp"

namespace chromesh::deploy {

/// Writes image/: a Dockerfile, and under root/ this program, its daemon and the libraries that
/// this process has loaded. Returns the dynamic loader's path below root/; empty if there is none.
std::string write_image(const Folder& folder, const std::filesystem::path& daemon);

}  // namespace chromesh::deploy
