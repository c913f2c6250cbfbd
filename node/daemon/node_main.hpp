#pragma once

#include <vector>

#include "chromesh/node/program/program.hpp"

namespace chromesh::daemon {

/// The chromesh-node command, for the given algorithms. Returns its exit status.
int node_main(int argc, char** argv, std::vector<AlgorithmEntry> algorithms);

}  // namespace chromesh::daemon
