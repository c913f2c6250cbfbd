#pragma once

#include <string>

#include "chromesh/protocol/control.hpp"

namespace chromesh::cli {

/// All on one line, for a log.
std::string status_line(const wire::Status& status);
std::string status_table(const wire::Status& status);
std::string status_json(const wire::Status& status);

}  // namespace chromesh::cli
