#pragma once

#include "chromesh/topology/readers/document.hpp"

namespace chromesh::topology {

/// The nodes and links of a containerlab topology.
class Containerlab {
 public:
  Containerlab(TextInput& input, Sink& sink) : input_(input), sink_(sink) {}

  /// An item of `links`.
  void add_link(const Value& link);

  /// `root` is what is left of the document, and has a `topology`.
  void finish(const Value& root);

 private:
  std::string_view node_of(const Value& endpoint) const;
  void check_rendered(Line line, std::string_view name) const;
  void check_sections(const Value& root, const Value& topology) const;
  void check_below(const Value& value) const;
  void add_node(const Value& node);
  [[noreturn]] void fail_misplaced(const Value& value, std::string_view place) const;

  TextInput& input_;
  Sink& sink_;
  Tally outside_links_;
};

}  // namespace chromesh::topology
