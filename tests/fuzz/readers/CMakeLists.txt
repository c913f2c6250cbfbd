chromesh_fuzzer(readers readers.cpp chromesh_topology)
