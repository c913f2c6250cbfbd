// Picks the attributes that were asked for out of all that a file gives an edge.
#pragma once

#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace chromesh::topology {

/// The name of an edge's value in formats that give it none.
inline constexpr std::string_view weight_key = "weight";

struct EdgeFact {
  std::string text;
  /// Its key had the wanted name's very letter case.
  bool exact = false;
};

/// One for each wanted attribute, or none at all if the edge has none of them.
using EdgeFacts = std::vector<EdgeFact>;

/// For edges that had to wait: removes the first one's facts. Nothing if none were kept.
EdgeFacts take_front(std::deque<EdgeFacts>& waiting);

class AttributePicker {
 public:
  explicit AttributePicker(std::vector<std::string> names);

  /// Sorted, and each once.
  std::span<const std::string> names() const { return names_; }

  /// Replaces an earlier value, such as a default, unless that one's key was the better match.
  void offer(EdgeFacts& facts, std::string_view key, std::string_view value);

  /// Remembers that the file has such an attribute, for a message.
  void note(std::string_view key);
  /// The first of those.
  std::span<const std::string> noted() const { return noted_; }

 private:
  std::vector<std::string> names_;
  std::vector<std::string> noted_;
};

}  // namespace chromesh::topology
