#include "chromesh/node/coloring/algorithms.hpp"
#include "chromesh/node/daemon/node_main.hpp"

int main(int argc, char** argv) {
  return chromesh::daemon::node_main(argc, argv, chromesh::builtin_algorithms());
}
