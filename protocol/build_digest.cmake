# cmake -DROOT=<source root> -DNAMES=<sources, relative to it> -DOUTPUT=<file> -P build_digest.cmake
# Writes the definition of build_digest(). Only names and contents count, and not line ends.
set(digests "")
foreach(name IN LISTS NAMES)
  file(READ "${ROOT}/${name}" text)
  string(REPLACE "\r" "" text "${text}")
  string(SHA256 digest "${text}")
  string(APPEND digests "${name} ${digest}\n")
endforeach()
string(SHA256 digest "${digests}")
string(SUBSTRING "${digest}" 0 16 digest)
file(WRITE "${OUTPUT}" "#include \"chromesh/protocol/version.hpp\"\n
std::string_view chromesh::build_digest() { return \"${digest}\"; }\n")
