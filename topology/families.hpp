#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "chromesh/topology/generators.hpp"

namespace chromesh::topology {

/// A kind of graph, as `generate` and experiments name it.
struct Family {
  struct Request {
    std::vector<std::uint64_t> sizes;
    std::uint64_t seed = 1;
  };

  std::string_view name;
  /// Separated by spaces.
  std::string_view sizes;
  std::string_view description;
  /// Only for a request that has passed check().
  Graph (*make)(const Request&);
  /// The same graph with its partial coloring; null if the family has none.
  ColoredGraph (*make_colored)(const Request&) = nullptr;

  std::string usage() const;

  /// Throws InputError unless the request has as many sizes as the family.
  void check(const Request& request) const;
};

std::span<const Family> families();

}  // namespace chromesh::topology
