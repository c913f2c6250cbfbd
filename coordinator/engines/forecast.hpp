#pragma once

#include <optional>
#include <string>

#include "chromesh/coordinator/engines/engine_options.hpp"

namespace chromesh::coordinator {

/// The messages that the algorithm expects to send on this input; 0 if it does not say.
double expected_messages(const Job& job);

/// A line for the user, if that many messages will take long in that mode.
std::optional<std::string> long_run_warning(const Job& job, Mode mode);

}  // namespace chromesh::coordinator
