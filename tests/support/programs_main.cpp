#include "chromesh/coordinator/main.hpp"
#include "support/programs.hpp"

int main(int argc, char** argv) {
  return chromesh::main(argc, argv, chromesh::testing::test_algorithms());
}
