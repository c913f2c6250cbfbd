#pragma once

#include <vector>

#include "chromesh/node/program/program.hpp"

namespace chromesh {

/// The whole chromesh command with your algorithms added, the first of them as the default:
///
///     int main(int argc, char** argv) { return chromesh::main(argc, argv, {my_entry}); }
///
/// The program is its own daemon: `PROGRAM node ...` takes the options of chromesh-node, and is
/// what `--mode process` starts. Returns the exit status.
int main(int argc, char** argv, std::vector<AlgorithmEntry> algorithms);

}  // namespace chromesh
