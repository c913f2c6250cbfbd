#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "chromesh/topology/readers/readers.hpp"

namespace chromesh::topology {

/// What a file calls its vertices beside their ids: to show, or with --names to name them by.
class Labels {
 public:
  /// `attribute` is empty unless the vertices are to be named by it.
  Labels(const TextInput& input, std::string_view attribute)
      : input_(input), attribute_(attribute) {}

  std::string_view attribute() const { return attribute_; }

  void add(std::uint32_t vertex, Line line, std::string_view id, const VertexFacts& facts);

  /// Replaces the graph's names, or else gives it labels.
  void apply(Graph& graph, Format format);

 private:
  void rename(std::vector<std::string>& names, bool ids_stand_in);

  const TextInput& input_;
  std::string attribute_;
  std::vector<std::string> labels_;
  std::vector<Line> lines_;
  /// The attributes of the first vertex that has any, for a message.
  std::string offered_;
};

}  // namespace chromesh::topology
