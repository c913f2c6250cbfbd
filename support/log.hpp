// Standard error, which both programs use as their log.
#pragma once

#include <string_view>

#include "chromesh/support/options.hpp"

namespace chromesh {

/// Takes whole lines, and writes them in one piece. A failure to write them changes nothing.
void write_log(std::string_view text);

/// --timestamps, or CHROMESH_TIMESTAMPS. Once it is set, every line of the log starts with the
/// time, as in "2025-03-09T17:04:05.006Z ". As a command's first option, it covers the others'
/// errors.
Option timestamps_option();
bool log_has_timestamps();

}  // namespace chromesh
