#include "chromesh/topology/readers/numbered.hpp"

#include <fmt/format.h>

#include "chromesh/support/text.hpp"

namespace chromesh::topology {

std::optional<std::string_view> next_content(TextInput& input, std::string_view comment_marks) {
  while (const auto line = input.next_line()) {
    const std::string_view content = trim(*line);
    if (!content.empty() && comment_marks.find(content[0]) == std::string_view::npos)
      return content;
  }
  return std::nullopt;
}

std::uint64_t take_count(const TextInput& input, std::string_view& line, std::string_view what) {
  const std::string_view word = take_word(line);
  if (const auto count = parse_count(word)) return *count;
  input.fail(fmt::format("expected {}, found {}", what,
                         word.empty() ? "the end of the line" : quote(word)));
}

void pass_weighted_edge(Sink& sink, EdgeRecord edge, std::string_view rest) {
  EdgeFacts facts;
  if (AttributePicker* picker = sink.attribute_picker(); picker != nullptr && !trim(rest).empty())
    picker->offer(facts, weight_key, take_word(rest));
  edge.facts = facts;
  sink.edge(edge);
}

NumberedVertices::NumberedVertices(const TextInput& input, std::uint64_t count, std::uint64_t first,
                                   std::string_view prefix)
    : input_(input), count_(count), first_(first), prefix_(prefix) {
  check_vertex_count(input, count);
}

std::uint64_t NumberedVertices::take(std::string_view& line) const {
  std::string_view written = line;
  const std::uint64_t number = take_count(input_, line, "a vertex's number");
  if (number < first_ || number - first_ >= count_) {
    input_.fail(fmt::format("there is no vertex {}: the file declares {}, numbered from {}",
                            quote(take_word(written)), count_, first_));
  }
  return number;
}

void NumberedVertices::declare_all(Sink& sink) const {
  for (std::uint64_t i = 0; i < count_; ++i) sink.mention(0, name(first_ + i), {});
}

}  // namespace chromesh::topology
