#include <algorithm>

#include "chromesh/topology/readers/numbered.hpp"
#include "chromesh/topology/text.hpp"

namespace chromesh::topology {
namespace {

constexpr std::string_view separators = " \t,;";

std::size_t word_bytes(std::string_view text) {
  std::size_t end = 0;
  while (end < text.size() && separators.find(text[end]) == std::string_view::npos &&
         !text.substr(end).starts_with(no_break_space)) {
    ++end;
  }
  return end;
}

std::string take_name(const TextInput& input, std::string_view& line) {
  line.remove_prefix(std::min(line.find_first_not_of(separators), line.size()));
  line = trim(line);
  if (line.starts_with('#')) line = {};
  const bool quoted = line.starts_with('"');
  const bool tuple =
      line.starts_with('(') && line.substr(0, 100).find(')') != std::string_view::npos;
  if (quoted && line.find('"', 1) == std::string_view::npos) input.fail("a quote is never closed");
  const std::size_t end = quoted  ? line.find('"', 1) + 1
                          : tuple ? line.find(')') + 1
                                  : word_bytes(line);

  std::string name(trim(quoted ? line.substr(1, end - 2) : line.substr(0, end)));
  line.remove_prefix(end);
  return name;
}

}  // namespace

/// Lines such as "a b c", "a: b, c" and "a,b,c": a vertex, then its neighbors.
void read_adjlist(TextInput& input, Sink& sink) {
  while (auto line = next_content(input, "#%")) {
    std::string vertex = take_name(input, *line);
    if (vertex.ends_with(':') && !vertex.ends_with("::")) vertex.pop_back();
    if (vertex.empty() && line->empty()) continue;
    sink.mention(input.line(), vertex, std::nullopt);
    while (!line->empty()) {
      const std::string neighbor = take_name(input, *line);
      if (neighbor.starts_with('{')) {
        input.fail("an adjacency list has only names, and this line has attributes; see --format");
      }
      if (neighbor.empty() || is_one_of(neighbor, ": ->")) continue;
      sink.edge({input.line(), vertex, neighbor});
    }
  }
}

}  // namespace chromesh::topology
