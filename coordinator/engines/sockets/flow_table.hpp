#pragma once

#include <string>

namespace chromesh::coordinator {

/// A kernel that tracks connections, as it does under Docker or a firewall, counts every link as a
/// flow and drops packets in silence when its table is full. If the table is nearly full now, this
/// says so and what to change, in words that continue a reason; otherwise it is empty.
std::string flow_table_advice(const std::string& folder = "/proc/sys/net/netfilter");

}  // namespace chromesh::coordinator
