// Lines such as "a b c", "a: b, c" and "a,b,c": a vertex, then its neighbors.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/readers/adjlist_lines.hpp"
#include "chromesh/topology/readers/numbered.hpp"
#include "chromesh/topology/readers/table/evidence.hpp"

namespace chromesh::topology {
namespace {

bool repeats_a_name(const Row& row) {
  return std::set<std::string_view>(row.cells.begin(), row.cells.end()).size() < row.cells.size();
}

/// Whether each neighbor comes with a number, as in "1 2,5 3,7" or "a b:5 c:7".
bool has_weights(Rows by_blanks) {
  const auto is_weighted = [](const std::string& cell) {
    const std::size_t sign = cell.find_first_of(",:=");
    return sign != std::string::npos && parse_number(cell.substr(sign + 1));
  };
  const auto is_weighted_line = [&](const Row& row) {
    return !is_weighted(row.cells[0]) &&
           std::all_of(row.cells.begin() + 1, row.cells.end(), is_weighted);
  };
  return std::ranges::all_of(by_blanks, is_weighted_line) &&
         std::ranges::any_of(by_blanks, [](const Row& row) { return row.cells.size() > 2; });
}

/// networkx's multiline form: a vertex and its degree, then a line for each neighbor.
bool has_degree_lines(Rows sample) {
  std::set<std::string_view> starts;
  std::uint64_t awaited = 0;
  for (const Row& row : sample) {
    starts.insert(row.cells[0]);
    if (row.cells.size() != (awaited > 0 ? 1U : 2U) || (awaited == 0 && !parse_count(row.cells[1])))
      return false;
    awaited = awaited > 0 ? awaited - 1 : parse_count(row.cells[1]).value_or(0);
  }
  return starts.size() < sample.size();
}

/// Whether a colon without a blank follows each vertex, as in "1:2,3", and no neighbor has one.
bool has_glued_colons(Rows sample) {
  const auto colons = [](const std::string& cell) { return std::ranges::count(cell, ':'); };
  const auto is_glued = [&](const Row& row) {
    return !row.quoted && (row.cells.size() == 1
                               ? colons(row.cells[0]) <= 1
                               : colons(row.cells[0]) == 1 &&
                                     std::none_of(row.cells.begin() + 1, row.cells.end(), colons));
  };
  return std::ranges::all_of(sample, is_glued) &&
         std::ranges::any_of(sample, [](const Row& row) { return row.cells.size() > 1; });
}

/// A sign at which the lines, if none has two names, come apart into names that recur; or 0.
char hidden_separator(std::string_view head, Rows sample) {
  if (std::ranges::any_of(sample, [](const Row& row) { return row.cells.size() > 1; })) return 0;
  for (const char sign : std::string_view(":/-=>~&+")) {
    const std::vector<Row> rows = sample_adjacency(head, sign);
    std::set<std::string_view> vertices;
    for (const Row& row : rows) vertices.insert(row.cells[0]);
    const auto reaches_one = [&](const Row& row) {
      return row.cells.size() > 1 && vertices.contains(row.cells[1]);
    };
    if (std::ranges::any_of(rows, reaches_one)) return sign;
  }
  return 0;
}

void refuse_other_forms(TextInput& input, Rows sample, bool delimiter_stated) {
  if (sample.empty()) return;
  const Line line = sample[0].line;
  if (is_matrix(sample) && std::ranges::any_of(sample, repeats_a_name))
    input.fail_at(line, matrix_refusal);
  if (delimiter_stated) return;
  if (has_weights(sample_adjacency(input.head(), ' '))) {
    input.fail_at(line,
                  "the neighbors seem to come with weights; remove those, or name the --delimiter "
                  "if they are part of the names");
  }
  if (has_degree_lines(sample)) {
    input.fail_at(
        line,
        "this looks like networkx's multiline adjacency list; save the graph with write_adjlist");
  }
  if (const char sign = hidden_separator(input.head(), sample)) {
    input.fail_at(
        line,
        fmt::format("no line has two names; if '{0}' parts them, pass --delimiter '{0}'", sign));
  }
}

/// `lines` and `edges` are the file's, its first line included.
void warn_of_doubts(TextInput& input, Rows sample, std::uint64_t lines, std::uint64_t edges) {
  if (edges == 0 && lines > 1)
    input.warn_at(0, "no line has a neighbor; see --delimiter and --format");
  if (lines < 3 || sample.empty() || parse_count(sample[0].cells[0]) != lines - 1) return;
  const Row& first = sample[0];
  const auto stated = parse_count(first.cell(1));
  const bool counts =
      first.cells.size() == 1
          ? !recurs(first, sample.subspan(1), {})
          : first.cells.size() == 2 && stated && (*stated == edges - 1 || 2 * *stated == edges - 1);
  if (counts)
    input.warn_at(first.line,
                  "read this line as names, but it could be the numbers of vertices and edges; if "
                  "so, remove it");
}

bool is_adjacency_header(Rows sample) {
  return sample.size() > 1 && sample[0].cells.size() == 2 &&
         is_one_of(heading_key(sample[0].cells[1]),
                   "neighbor neighbors neighbour neighbours adjacent targets peers") &&
         !recurs(sample[0], sample.subspan(1), {});
}

void check_names(const TextInput& input, const Row& row) {
  for (const std::string& name : row.cells) {
    if (name.starts_with('{') && &name != row.cells.data()) {
      input.fail("an adjacency list has only names, and this line has attributes; see --format");
    }
    const bool opens =
        name.find_first_of("[{") == 0 && name.find_first_of("]}") == std::string::npos;
    if (opens && !row.quoted) {
      input.fail(fmt::format(
          "{} opens a bracket; write a vertex and its neighbors on each line, as in 'a: b, c'",
          quote(name)));
    }
  }
}

}  // namespace

void read_adjlist(TextInput& input, Sink& sink, std::optional<char> delimiter) {
  const bool glued = !delimiter && has_glued_colons(sample_adjacency(input.head(), std::nullopt));
  const Separator separator = delimiter || glued ? delimiter : guess_separator(input);
  const std::vector<Row> sample = sample_adjacency(input.head(), separator);
  refuse_other_forms(input, sample, delimiter.has_value());
  if (is_adjacency_header(sample)) {
    next_content(input, "#%");
    input.warn_at(input.line(), fmt::format("skipped {} as a header", listed(sample[0])));
  }

  std::uint64_t lines = 0;
  std::uint64_t edges = 0;
  Row row;
  while (const auto line = next_content(input, "#%")) {
    std::string text(*line);
    if (const std::size_t colon = glued ? text.find(':') : std::string::npos;
        colon != std::string::npos)
      text.insert(colon + 1, " ");
    if (!split_adjacency(text, separator, row)) input.fail("a quote is never closed");
    if (row.cells.empty() || (row.cells.size() == 1 && row.cells[0].empty())) continue;
    check_names(input, row);
    sink.mention(input.line(), row.cells[0], {});
    for (const std::string& neighbor : std::span(row.cells).subspan(1))
      sink.edge({input.line(), row.cells[0], neighbor});
    ++lines;
    edges += row.cells.size() - 1;
  }
  warn_of_doubts(input, sample, lines, edges);
}

}  // namespace chromesh::topology
