#include "chromesh/topology/readers/table/doubts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "chromesh/support/text.hpp"

namespace chromesh::topology {
namespace {

constexpr std::string_view no_edge_list =
    "this does not look like a list of edges: keep only the lines of edges, each with its two ends "
    "first, and put quotes around a name that contains the separator";

bool is_wordy(std::string_view cell) {
  return cell.size() > 1 && !is_digit(cell[0]) &&
         std::ranges::count_if(cell, is_digit) <= (cell.size() > 4 ? 1 : 0);
}

/// A sign that stands once inside every row's only cell, or 0.
char sign_within(Rows rows) {
  for (const char sign : std::string_view("-:/~=>_&+")) {
    const auto has_once = [&](const Row& row) {
      const std::string_view cell = row.cell(0);
      return row.cells.size() == 1 && std::ranges::count(cell, sign) == 1 && cell.front() != sign &&
             cell.back() != sign;
    };
    if (std::ranges::all_of(rows, has_once)) return sign;
  }
  return 0;
}

}  // namespace

Doubts::Doubts(const TableContext& table, const Layout& layout, Dialect dialect, Rows sample,
               bool connectors)
    : table_(table),
      ends_{layout.source, layout.target},
      wanted_(layout.wanted),
      dialect_(dialect),
      sample_(sample),
      connectors_(connectors) {}

void Doubts::see(const Row& row, bool counts_above) {
  if (rows_++ == 0) width_ = row.width;
  if (table_.coloring) return;
  if (row.line != sample_[0].line || row.cells != sample_[0].cells) {
    for (const std::string_view end : {row.cell(ends_.source), row.cell(ends_.target)}) {
      source_recurs_ = source_recurs_ || end == sample_[0].cell(ends_.source);
      target_recurs_ = target_recurs_ || end == sample_[0].cell(ends_.target);
    }
  }
  if (table_.options.header != false) watch_for_vertex_list(row);
  if (!table_.options.columns.empty()) return;
  ragged_ = ragged_ || row.width != width_;
  if (has_more_names(row)) more_names_.add(row.line);
  if (ragged_ && more_names_.count > 0) fail_ragged(counts_above);
}

/// A number beside names that are not numbers is a weight, and so is any fraction.
bool Doubts::has_more_names(const Row& row) const {
  if (row.cell(ends_.target + 1).starts_with('{')) return false;
  for (std::size_t column = ends_.target + 1; column < row.cells.size(); ++column) {
    const std::string& cell = row.cells[column];
    if (cell.empty() || cell.starts_with('{') || wanted_.contains(column)) continue;
    if (!is_figure(cell) || (parse_count(cell) && parse_count(row.cells[ends_.target])))
      return true;
  }
  return false;
}

void Doubts::watch_for_vertex_list(const Row& row) {
  if (listed_vertices_ + 1 != rows_) return;
  const auto source = parse_count(row.cell(ends_.source));
  const auto target = parse_count(row.cell(ends_.target));
  if (!source) return;
  if (!target && (rows_ == 1 ? *source <= 1 : *source == last_listed_ + 1)) {
    ++listed_vertices_;
    last_listed_ = *source;
  } else if (target && listed_vertices_ >= 3 && std::max(*source, *target) <= last_listed_) {
    table_.input.fail_at(
        row.line,
        "the lines above this look like a list of vertices and their labels; "
        "remove them and keep the edges, or pass --header no if they are edges too");
  }
}

void Doubts::fail_ragged(bool counts_above) const {
  const auto has_ends_first = [&](const Row& row) {
    return row.cells.size() >= 2 && is_figure(row.cells[0]) == is_figure(sample_.back().cell(0)) &&
           is_figure(row.cells[1]) == is_figure(sample_.back().cell(1));
  };
  const auto is_numbers = [](const Row& row) { return std::ranges::all_of(row.cells, is_figure); };
  const bool preamble = counts_above || (is_numbers(sample_[0]) && sample_[0].cells.size() > 2 &&
                                         !is_numbers(sample_.back()));
  std::string advice(no_edge_list);
  if (preamble) {
    advice = fmt::format("line {} could hold counts, and {}", sample_[0].line, no_edge_list);
  } else if (could_be_adjacency(sample_)) {
    advice = "pass --format adjlist if they are a vertex and its neighbors";
    if (!connectors_) advice += ", or --columns 1,2 if the rest are attributes";
    advice += "; a name that contains the separator needs quotes";
  } else if (!connectors_ && std::ranges::all_of(sample_, has_ends_first)) {
    advice =
        "pass --columns 1,2 if every line is an edge and the rest are its attributes; a name "
        "that contains the separator needs quotes";
  }
  table_.input.fail_at(more_names_.first_line, "more than two names on a line: " + advice);
}

std::string Doubts::advice_on_lone_name(const Row& row, bool counts_above) const {
  if (const char sign = sign_within(sample_)) {
    return fmt::format("; if {} is an edge, pass --delimiter '{}'", quote(row.cells[0]), sign);
  }
  if (row.cells[0].find_first_of("([") == 0)
    return "; pairs in brackets are read only from a file that has nothing else, not even quotes "
           "around them";
  const auto is_lone = [](const Row& other) { return other.cells.size() == 1; };
  if (std::ranges::all_of(sample_, is_lone))
    return "; no line has two: if a sign parts them, name it with --delimiter";
  if (!counts_above && could_be_adjacency(sample_))
    return "; pass --format adjlist if it is a vertex without edges";
  return fmt::format("; {}", no_edge_list);
}

bool Doubts::first_could_be_header() const {
  const Row& first = sample_[0];
  // Above numbered vertices, a data frame's 0,1 shows only in that there is no other 0.
  if (const auto numbered = numbered_headings(first); numbered && !dialect_.loose) {
    if (numbered->bare_from_zero()) return !source_recurs_;
    if (!numbered->prefix.empty()) return !source_recurs_ && !target_recurs_;
  }
  if (source_recurs_ || target_recurs_) return false;
  const auto sided = sided_headings(first);
  if (sided && sided->subject < Subject::unknown &&
      heading_key(first.cell(sided->ends.source)) != "a")
    return true;
  return rows_ > 2 && is_wordy(first.cell(ends_.source)) && is_wordy(first.cell(ends_.target)) &&
         std::ranges::none_of(first.cells, is_figure);
}

void Doubts::report() const {
  table_.input.warn(
      more_names_,
      fmt::format(
          "read the first two columns as the edges and ignored the rest; --columns picks columns{}",
          could_be_adjacency(sample_) ? ", and --format adjlist reads neighbors" : ""));
  if (table_.options.header || table_.coloring || rows_ < 2 || !first_could_be_header()) return;
  const Row& first = sample_[0];
  table_.input.warn_at(first.line,
                       fmt::format("read {} -- {} as an edge, but it could be a header, since {} "
                                   "occurs nowhere else; pass --header yes or no",
                                   quote(first.cell(ends_.source)), quote(first.cell(ends_.target)),
                                   quote(first.cell(ends_.source))));
}

}  // namespace chromesh::topology
