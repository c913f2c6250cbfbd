#pragma once

#include <set>

#include "chromesh/topology/graph.hpp"
#include "chromesh/topology/input/text_input.hpp"

namespace chromesh::topology {

/// A topology's `hosts` section, which may come before the vertices that it names.
class HostList {
 public:
  explicit HostList(const TextInput& input) : input_(input) {}

  void add_vertex(Line line, std::string_view name);
  /// Takes the vertices that were added since the last host.
  void add_host(Line line, std::string_view name);

  /// Fails unless there is no host, or each of `names` is on one. They are in natural order.
  std::vector<Host> resolve(const std::vector<std::string>& names) const;

 private:
  struct Entry {
    Line line;
    std::uint32_t host;
    std::string vertex;
  };

  const TextInput& input_;
  std::vector<Host> hosts_;
  std::set<std::string> host_names_;
  std::vector<Entry> entries_;
};

}  // namespace chromesh::topology
