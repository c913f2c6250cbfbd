#pragma once

#include "chromesh/protocol/control.hpp"

namespace chromesh::coordinator {

/// Asks a running coordinator how its run stands. Throws InputError if it holds another token or
/// speaks another protocol, and std::runtime_error if it does not answer in time.
wire::Status query_status(const wire::HostPort& coordinator, const wire::Token& token,
                          wire::Micros patience);

}  // namespace chromesh::coordinator
