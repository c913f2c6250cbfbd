#include "chromesh/topology/readers/adjlist_lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/readers/table/printed_rows.hpp"
#include "chromesh/topology/readers/table/punctuation.hpp"

namespace chromesh::topology {
namespace {

constexpr std::string_view any_separator = " \t,;";
constexpr std::size_t absent = std::string_view::npos;

/// The place of the first `separator` outside a tuple such as (0, 1), or the text's size.
std::size_t find_separator(std::string_view text, char separator) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == separator) return at;
    const std::size_t close = text[at] == '(' ? text.substr(at, 100).find(')') : absent;
    if (close != absent && separator == ',') at += close;
  }
  return text.size();
}

std::size_t bytes_of_name(std::string_view text, Separator separator) {
  if (separator && separator != ' ') return find_separator(text, *separator);
  const std::string_view separators = separator ? " \t" : any_separator;
  std::size_t end = 0;
  while (end < text.size() && separators.find(text[end]) == absent &&
         !text.substr(end).starts_with(no_break_space))
    ++end;
  return end;
}

bool add_names(std::string_view text, Separator separator, Row& row) {
  while (!(text = trim(text)).empty() && !text.starts_with('#')) {
    if (text.starts_with('"')) {
      const std::size_t close = text.find('"', 1);
      if (close == absent) return false;
      row.cells.emplace_back(trim(text.substr(1, close - 1)));
      row.quoted = true;
      text.remove_prefix(close + 1);
    } else {
      const std::size_t tuple = text.starts_with('(') ? text.substr(0, 100).find(')') : absent;
      const std::size_t end =
          tuple == absent
              ? bytes_of_name(text, separator)
              : tuple + 1 + (separator ? bytes_of_name(text.substr(tuple + 1), separator) : 0);
      const std::string_view name = text.substr(0, end);
      if (const std::size_t comment = name.find(" # "); comment != absent) {
        row.cells.emplace_back(trim(name.substr(0, comment)));
        break;
      }
      row.cells.emplace_back(trim(name));
      text.remove_prefix(std::max<std::size_t>(end, 1));
    }
    if (row.cells.back().empty()) row.cells.pop_back();
  }
  return true;
}

/// "a: [b, c]", with or without the colon, as a line of a printed dictionary.
bool split_printed(std::string_view line, Row& row) {
  if (line.ends_with(',')) line.remove_suffix(1);
  const std::size_t open = line.find_first_of("[{");
  if (open == absent || open == 0 || line.back() != (line[open] == '[' ? ']' : '}')) return false;
  std::string_view vertex = trim(line.substr(0, open));
  const bool introduced = vertex.ends_with(':');
  if (introduced) vertex.remove_suffix(1);
  if (vertex.ends_with("->")) vertex.remove_suffix(2);
  const std::string_view inside = line.substr(open + 1, line.size() - open - 2);
  // In "a {'weight': 2}" and "q[0] q[1]" the brackets are something else.
  if ((!introduced && (line[open] == '{' || !is_blank(line[open - 1]))) ||
      inside.find_first_of("[]{}") != absent || inside.find(": ") != absent)
    return false;
  row.cells = printed_items(vertex);
  if (row.cells.size() != 1) {
    if (!introduced) return false;
    row.cells = {std::string(trim(vertex))};
  }
  for (std::string& name : printed_items(inside)) row.cells.push_back(std::move(name));
  row.quoted = true;
  return true;
}

/// What the names that have blanks or commas in them, if a separator is taken, say of it.
struct Phrases {
  std::optional<Row> first;
  /// One is a vertex with a line of its own, and a neighbor in another.
  bool recur = false;
  /// One starts a line, or stands among several neighbors.
  bool lead = false;
  bool crowd = false;
  /// One has a word that is also a name by itself, or all are numbers.
  bool come_apart = false;
};

Phrases phrases_in(const std::vector<Row>& sample) {
  std::set<std::string_view> vertices;
  std::set<std::string_view> names;
  for (const Row& row : sample) {
    vertices.insert(row.cells[0]);
    names.insert(row.cells.begin(), row.cells.end());
  }
  Phrases phrases;
  bool numbers = true;
  for (const Row& row : sample) {
    for (std::size_t i = 0; i < row.cells.size() && !row.quoted; ++i) {
      Row words;
      if (!add_names(row.cells[i], std::nullopt, words) || words.cells.size() < 2) continue;
      if (!phrases.first) phrases.first = Row{row.line, {row.cells[i]}};
      phrases.recur = phrases.recur || (i > 0 && vertices.contains(row.cells[i]) &&
                                        !std::ranges::all_of(words.cells, is_figure));
      phrases.lead = phrases.lead || (i == 0 && row.cells.size() > 1);
      phrases.crowd = phrases.crowd || row.cells.size() > 2;
      numbers = numbers && std::ranges::all_of(words.cells, is_figure);
      phrases.come_apart =
          phrases.come_apart || std::ranges::any_of(words.cells, [&](const std::string& word) {
            return names.contains(word);
          });
    }
  }
  phrases.come_apart = phrases.come_apart || numbers;
  return phrases;
}

}  // namespace

bool split_adjacency(std::string_view line, Separator separator, Row& row) {
  row.quoted = false;
  if (split_printed(line, row)) return true;
  row.cells.clear();
  if (separator && separator != ' ' && !line.starts_with('"')) {
    const std::string_view first = line.substr(0, find_separator(line, *separator));
    const std::size_t colon = first.find(": ");
    const std::size_t at = std::min(colon, first.find(" -> "));
    if (at != absent && first.substr(0, at).find_first_of("#{") == absent) {
      row.cells.emplace_back(trim(line.substr(0, at)));
      return add_names(line.substr(at + (at == colon ? 2 : 4)), separator, row);
    }
  }
  if (!add_names(line, separator, row)) return false;
  if (row.cells.empty()) return true;
  std::string& vertex = row.cells[0];
  if (vertex.ends_with(':') && !vertex.ends_with("::")) vertex.pop_back();
  const auto neighbors_end = std::remove_if(row.cells.begin() + 1, row.cells.end(), is_connector);
  row.cells.erase(neighbors_end, row.cells.end());
  return true;
}

std::vector<Row> sample_adjacency(std::string_view head, Separator separator) {
  // The last line of a long head may be cut.
  if (const std::size_t end = head.rfind('\n'); head.size() >= chunk_bytes / 4 && end != absent)
    head = head.substr(0, end);
  std::vector<Row> sample;
  for (Line number = 1; !head.empty() && sample.size() < sampled_rows; ++number) {
    const std::string_view line = trim(take_line(head));
    Row row{number, {}};
    if (!line.starts_with('%') && !line.starts_with('#') && split_adjacency(line, separator, row) &&
        !row.cells.empty())
      sample.push_back(std::move(row));
  }
  return sample;
}

Separator guess_separator(TextInput& input) {
  const std::string_view head = input.head();
  const std::vector<Row> lines = sample_adjacency(head, '\n');
  for (const char separator : {'\t', '|', ';', ','}) {
    const bool occurs = std::ranges::any_of(lines, [&](const Row& line) {
      return find_separator(line.cells.back(), separator) < line.cells.back().size();
    });
    const std::vector<Row> sample = sample_adjacency(head, separator);
    const auto is_parted = [](const Row& row) { return row.cells.size() > 1; };
    // After a colon, commas are the separator even if no line needs one.
    if ((!occurs && separator != ',') || std::ranges::none_of(sample, is_parted)) continue;
    const Phrases phrases = phrases_in(sample);
    // Only the bar is no separator anyway.
    if (!phrases.first) return separator == '|' ? Separator('|') : std::nullopt;
    if (phrases.recur) return separator;
    const bool hinted = phrases.lead || (phrases.crowd && separator != '|');
    if (hinted && !phrases.come_apart) return separator;
    if (!occurs) break;
    if (phrases.come_apart && separator == '|') continue;
    if (phrases.come_apart && (!phrases.lead || is_figure(phrases.first->cells[0].substr(0, 1))))
      break;
    input.warn_at(phrases.first->line,
                  fmt::format("read {} as several names; if it is one, pass --delimiter {}",
                              quote(phrases.first->cells[0]),
                              separator == '\t' ? "tab" : quote({&separator, 1})));
    break;
  }
  return std::nullopt;
}

}  // namespace chromesh::topology
