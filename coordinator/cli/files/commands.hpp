// The commands that only read and write files.
#pragma once

#include "chromesh/support/options.hpp"

namespace chromesh::cli {

Command info_command();
Command verify_command();
Command generate_command();

}  // namespace chromesh::cli
