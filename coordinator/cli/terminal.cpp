#include "chromesh/coordinator/cli/terminal.hpp"

#include <cstdio>
#include <ostream>

#include "chromesh/topology/atomic_file.hpp"

namespace chromesh::cli {

void tell(const std::string& text) { std::fputs(text.c_str(), stderr); }

void print_result(std::string_view text) {
  topology::AtomicFile output("-");
  output.stream() << text;
  output.commit();
}

}  // namespace chromesh::cli
