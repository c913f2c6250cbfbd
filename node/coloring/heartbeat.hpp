#pragma once

#include <memory>

#include "chromesh/node/program/program.hpp"

namespace chromesh::coloring {

/// Sends a full message on every link in each of the first `rounds` rounds; colors nothing.
std::unique_ptr<Algorithm> make_heartbeat(const Parameters& parameters);

}  // namespace chromesh::coloring
