#pragma once

#include <string>

#include "chromesh/coordinator/tools/deploy/folder.hpp"

namespace chromesh::deploy {

/// Writes image/: a Dockerfile, and under root/ this program, its daemon and the libraries that
/// this process has loaded. Returns the dynamic loader's path below root/; empty if there is none.
/// On a `base` image, root/ goes to /opt/chromesh, so that its libraries replace none.
std::string write_image(const Folder& folder, const std::filesystem::path& daemon,
                        const std::string& base);

}  // namespace chromesh::deploy
