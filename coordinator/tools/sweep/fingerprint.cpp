#include "chromesh/coordinator/tools/sweep/fingerprint.hpp"

#include <fmt/format.h>

#include "chromesh/protocol/bytes.hpp"

namespace chromesh::coordinator {

void Fingerprint::add(std::string_view text) {
  hash_ = wire::checksum(wire::bytes_of(text), hash_);
}

void Fingerprint::add(const topology::Value& value) {
  add(value.key);
  add(value.text);
  for (const topology::Value& item : value.items) add(item);
  add("end");
}

void Fingerprint::add(const topology::Graph& graph) {
  for (const std::string& name : graph.names) add(name);
  hash_ = wire::checksum(wire::bytes_of(std::span<const topology::Edge>(graph.edges)), hash_);
}

// To the microsecond, as runs take them: the last bits of a distance differ between machines.
void Fingerprint::add_derived_delays(const FaultPlan& plan) {
  for (const LinkRule& rule : plan.links) {
    if (rule.delay_from.empty()) continue;
    add(fmt::format("{:.3f}", rule.delay_ms.value_or(0)));
    for (const double delay_ms : rule.edge_delays_ms) add(fmt::format("{:.3f}", delay_ms));
  }
}

}  // namespace chromesh::coordinator
