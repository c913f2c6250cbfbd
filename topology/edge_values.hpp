#pragma once

#include <span>
#include <string>
#include <vector>

#include "chromesh/topology/readers/readers.hpp"

namespace chromesh::topology {

/// The wanted attributes of every edge that a file lists, self-loops and repeats included.
class EdgeValues {
 public:
  EdgeValues(TextInput& input, const std::vector<std::string>& names)
      : input_(input), picker_(names), columns_(picker_.names().size()) {}

  /// Null if nothing is wanted.
  AttributePicker* picker() { return columns_.empty() ? nullptr : &picker_; }

  void add(const EdgeRecord& edge);

  /// The values of the edges that stay. `graph` still has all that were added; `repeats` and
  /// `lines` have an entry for each. Refuses an attribute that none of those that stay has.
  Attributes finish(const Graph& graph, const std::vector<bool>& repeats,
                    std::span<const Line> lines, Format format);

 private:
  std::string what_there_is(const std::string& name, Format format) const;

  TextInput& input_;
  AttributePicker picker_;
  /// In the order of the picker's names.
  std::vector<std::vector<std::string>> columns_;
};

}  // namespace chromesh::topology
