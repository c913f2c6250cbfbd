// What the keys of runs are made of. Files of results hold these hashes, so none may ever change.
#pragma once

#include "chromesh/coordinator/core/fault_plan.hpp"
#include "chromesh/topology/readers/document.hpp"

namespace chromesh::coordinator {

class Fingerprint {
 public:
  void add(std::string_view text);
  void add(const topology::Value& value);
  /// Its names and edges.
  void add(const topology::Graph& graph);
  /// The delays that a plan took from a graph's coordinates or attributes, if any.
  void add_derived_delays(const FaultPlan& plan);

  std::uint64_t value() const { return hash_; }

 private:
  std::uint64_t hash_ = 0;
};

}  // namespace chromesh::coordinator
