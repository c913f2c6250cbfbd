#include "chromesh/coordinator/cli/terminal.hpp"

#include <ostream>

#include "chromesh/support/log.hpp"
#include "chromesh/topology/atomic_file.hpp"

namespace chromesh::cli {

void tell(const std::string& text) { write_log(text); }

void print_result(std::string_view text) {
  topology::AtomicFile output("-");
  output.stream() << text;
  output.commit();
}

}  // namespace chromesh::cli
