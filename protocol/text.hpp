#pragma once

#include <string>
#include <string_view>

namespace chromesh {

/// Text from a peer or a file with its control characters escaped, so that it can neither forge a
/// log line nor steer a terminal.
std::string one_line(std::string_view text);

}  // namespace chromesh
