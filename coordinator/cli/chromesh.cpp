#include "chromesh/coordinator/main.hpp"

int main(int argc, char** argv) { return chromesh::main(argc, argv, {}); }
