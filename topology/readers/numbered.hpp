// What the formats that number their vertices have in common.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "chromesh/topology/readers/readers.hpp"

namespace chromesh::topology {

/// The next line that is neither blank nor starts with one of `comment_marks`, trimmed.
std::optional<std::string_view> next_content(TextInput& input, std::string_view comment_marks);

/// Removes a whole number from the front of `line`. `what` names it in the error if none is there.
std::uint64_t take_count(const TextInput& input, std::string_view& line, std::string_view what);

/// Hands the sink the edge, and the first word of `rest` as its weight if there is one.
void pass_weighted_edge(Sink& sink, EdgeRecord edge, std::string_view rest);

/// The vertices `first`..`first`+`count`-1, each named by `prefix` and its number.
class NumberedVertices {
 public:
  /// Refuses a count past the limit.
  NumberedVertices(const TextInput& input, std::uint64_t count, std::uint64_t first = 1,
                   std::string_view prefix = "");

  /// Removes a vertex's number from the front of `line`, and refuses one that is out of range.
  std::uint64_t take(std::string_view& line) const;
  std::string name(std::uint64_t number) const { return prefix_ + std::to_string(number); }
  /// Comes last, so that a file that is wrong fails before memory is spent on what it claims.
  void declare_all(Sink& sink) const;

 private:
  const TextInput& input_;
  std::uint64_t count_;
  std::uint64_t first_;
  std::string prefix_;
};

}  // namespace chromesh::topology
