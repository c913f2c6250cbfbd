#include "chromesh/coordinator/engines/sockets/flow_table.hpp"

#include <fmt/format.h>

#include <cstdint>
#include <fstream>

namespace chromesh::coordinator {

std::string flow_table_advice(const std::string& folder) {
  std::uint64_t flows = 0;
  std::uint64_t most = 0;
  std::ifstream(folder + "/nf_conntrack_count") >> flows;
  std::ifstream(folder + "/nf_conntrack_max") >> most;
  // Flows expire while the run waits out its timeout.
  if (most == 0 || flows < most / 2) return {};
  return fmt::format(
      "; this machine tracks {} of at most {} connections, and drops packets beyond that: raise "
      "net.netfilter.nf_conntrack_max, or run in a network namespace",
      flows, most);
}

}  // namespace chromesh::coordinator
