#include "chromesh/topology/readers/table/count_lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/limits.hpp"
#include "chromesh/topology/readers/numbered.hpp"

namespace chromesh::topology {
namespace {

constexpr std::size_t most_count_lines = 3;
/// An edge is unlikely to end in the number of the lines below it, if there are this many.
constexpr std::uint64_t convincing_edges = 10;

struct Counts {
  std::vector<std::uint64_t> numbers;
  bool worded = false;
  bool edges_first = false;
};

/// Of "5 4", "nodes: 5" or "n=5 m=4". No numbers if the row has anything else.
Counts counts_in(const Row& row, bool letters_are_words = false) {
  std::string text;
  for (const std::string& cell : row.cells) text += lowercase(cell) + ' ';
  Counts counts{{}, text.find('=') != std::string::npos};
  std::ranges::replace_if(text, [](char c) { return c == '=' || c == ':' || c == ','; }, ' ');
  bool words = false;
  for (std::string_view rest = text; !trim(rest).empty();) {
    const std::string_view word = take_word(rest);
    if (const auto number = parse_count(word)) {
      counts.numbers.push_back(*number);
    } else if (is_one_of(word, "n m v e nodes vertices edges links arcs")) {
      counts.worded = counts.worded || letters_are_words || word.size() > 1;
      if (!std::exchange(words, true)) counts.edges_first = !is_one_of(word, "n v nodes vertices");
    } else {
      return {};
    }
  }
  const bool plain = !words && counts.numbers.size() == row.cells.size();
  return counts.worded || plain ? counts : Counts{};
}

/// A vertex may be called V, but "V 5" and then "E 4" above numbered edges are counts.
bool has_lettered_counts(Rows body) {
  const auto is_lettered = [](const Row& row, std::string_view letters) {
    return row.cells.size() == 2 && is_one_of(lowercase(row.cells[0]), letters) &&
           parse_count(row.cells[1]);
  };
  return body.size() > 2 && is_lettered(body[0], "n v") && is_lettered(body[1], "m e") &&
         parse_count(body[2].cell(0)) && parse_count(body[2].cell(1));
}

}  // namespace

bool has_worded_counts(const Row& row) {
  const Counts counts = counts_in(row);
  return counts.worded && !counts.numbers.empty();
}

std::optional<CountLines> CountLines::open(const TableContext& table, Dialect dialect, Rows body) {
  if (table.coloring || table.options.header == false || body.size() < 2) return std::nullopt;
  const std::size_t width = body[std::min(most_count_lines, body.size() - 1)].cells.size();
  CountLines lines(table);
  lines.by_blanks_ = dialect.loose;
  std::size_t taken = 0;
  for (; taken < std::min(most_count_lines, body.size() - 1); ++taken) {
    const Counts counts = counts_in(body[taken], has_lettered_counts(body));
    const bool odd = counts.worded || body[taken].cells.size() != width;
    if (counts.numbers.empty() || (taken > 0 && (!odd || lines.like_an_edge_))) break;
    if (taken == 0 || counts.numbers.size() == 1) {
      lines.numbers_.insert(lines.numbers_.end(), counts.numbers.begin(), counts.numbers.end());
    } else if (std::ranges::count(lines.numbers_, counts.numbers.size()) == 0) {
      // A further line must be a list whose length the first has given, such as that of switches.
      return std::nullopt;
    }
    lines.like_an_edge_ = !odd;
    lines.worded_ = lines.worded_ || counts.worded;
  }
  if (taken == 0 || lines.numbers_.size() > 4 || body[taken].cells.size() < 2) return std::nullopt;
  if (counts_in(body[0]).edges_first) std::ranges::reverse(lines.numbers_);
  lines.could_be_edges_ = table.options.header != true && !lines.worded_;
  lines.rows_ = body.first(taken);
  lines.numbered_ = parse_count(body[taken].cell(0)) || parse_count(body[taken].cell(1));
  return lines;
}

void CountLines::see_end(std::string_view name) {
  held_.insert(held_.end(), name.begin(), name.end());
  held_.push_back('\0');
  if (!numbered_) {
    highest_ = names_.emplace(name).second ? names_.size() : highest_;
    return;
  }
  const bool padded = name.size() > 1 && name[0] == '0';
  const std::uint64_t number = padded ? UINT64_MAX : parse_count(name).value_or(UINT64_MAX);
  highest_ = std::max(highest_, number);
  has_zero_ = has_zero_ || number == 0;
}

bool CountLines::fits(std::uint64_t vertices) const {
  return vertices <= limits::vertices && (has_zero_ ? highest_ < vertices : highest_ <= vertices);
}

bool CountLines::fills(std::uint64_t vertices) const {
  return fits(vertices) && !fits(vertices - 1);
}

bool CountLines::hold(const EdgeRecord& edge) {
  check_edge_count(table_->input, lines_.size() + 1);
  lines_.push_back(edge.line);
  if (!table_->options.edge_attributes.empty())
    facts_.emplace_back(edge.facts.begin(), edge.facts.end());
  see_end(edge.source);
  see_end(edge.target);
  ascending_ = ascending_ && parse_count(edge.source) < parse_count(edge.target);
  descending_ = descending_ && parse_count(edge.source) > parse_count(edge.target);
  if (!could_be_edges_) return true;
  if (numbers_.size() == 1) return fits(numbers_[0]) || lines_.size() <= numbers_[0];
  if (!like_an_edge_)
    return fits(numbers_[0]) || (fits(numbers_[1]) && lines_.size() <= numbers_[0]);
  return fits(numbers_[0]) && lines_.size() <= std::max(numbers_[1], numbers_.back());
}

std::optional<std::uint64_t> CountLines::counted_vertices() const {
  const std::uint64_t edges = lines_.size();
  const std::uint64_t first = numbers_[0];
  if (numbers_.size() == 1) {
    const bool near = numbered_ && first != edges && fits(first) && first <= 2 * (highest_ + 1);
    return fills(first) || near ? std::optional(first) : std::nullopt;
  }
  if (fits(first) && std::count(numbers_.begin() + 1, numbers_.end(), edges) > 0) return first;
  if (!like_an_edge_ && !worded_ && first == edges && fits(numbers_[1])) return numbers_[1];
  return std::nullopt;
}

bool CountLines::is_convincing(std::uint64_t vertices) const {
  if (!like_an_edge_ || !could_be_edges_ || numbers_[0] == numbers_[1]) return true;
  if (numbers_.size() > 2)
    return numbers_[1] == lines_.size() && lines_.size() >= convincing_edges && fills(vertices);
  // A tree that lists each vertex with its parent, from the last one down, may start that way.
  if (descending_ && numbers_[0] > numbers_[1]) return false;
  if (lines_.size() >= convincing_edges) return true;
  if (lines_.size() == 1 || (numbered_ && !by_blanks_)) return false;
  // As an edge it would be the only one in its direction, or far from all others.
  const bool unlike = (ascending_ && numbers_[0] > numbers_[1]) || numbers_[1] > highest_;
  return fills(vertices) || (unlike && lines_.size() > 2 && vertices <= 2 * highest_);
}

bool CountLines::settle(Sink& sink) const {
  TextInput& input = table_->input;
  const Line line = rows_[0].line;
  const std::optional<std::uint64_t> vertices = counted_vertices();
  const std::string edges = count_of(lines_.size(), "edge");
  const bool strays = like_an_edge_ && could_be_edges_ && !vertices && lines_.size() > 2 &&
                      fills(numbers_[0]) && numbers_[1] > highest_;
  if (strays || (vertices && !is_convincing(*vertices))) {
    if (numbers_.size() > 2) return false;
    input.warn_at(line, fmt::format("read {} as an edge, but it could be the numbers of vertices "
                                    "and edges; pass --header yes or no",
                                    listed(rows_[0])));
    return false;
  }
  if (!vertices && (numbers_.size() > 1 || numbers_[0] != lines_.size())) {
    if (table_->options.header == true) return true;
    if (like_an_edge_) return false;
    input.fail_at(line, fmt::format("{} looks like counts, which the {} below do not bear out; if "
                                    "no edge is missing, remove "
                                    "{}",
                                    listed(rows_[0]), edges,
                                    could_be_edges_ && rows_[0].cells.size() > 1
                                        ? "this line, or pass --header no if it is an edge"
                                        : "this line"));
  }
  if (vertices && numbered_)
    NumberedVertices(input, *vertices, has_zero_ ? 0 : 1).declare_all(sink);
  if (table_->options.header == true) return true;
  input.warn_at(
      line, fmt::format(
                "read {} as counts, which the rest bears out: {}{}{}",
                rows_.size() == 1 ? "this line" : count_of(rows_.size(), "line") + " from this one",
                vertices ? count_of(*vertices, "vertex", "vertices") + " and " : "", edges,
                like_an_edge_ ? "; if it is an edge, pass --header no" : ""));
  return true;
}

void CountLines::release(Sink& sink) {
  const auto take_end = [&] {
    const auto end = std::ranges::find(held_, '\0');
    std::string name(held_.begin(), end);
    held_.erase(held_.begin(), end + 1);
    return name;
  };
  for (; !lines_.empty(); lines_.pop_front()) {
    const std::string source = take_end();
    sink.edge({lines_.front(), source, take_end(), {}, take_front(facts_)});
  }
}

}  // namespace chromesh::topology
