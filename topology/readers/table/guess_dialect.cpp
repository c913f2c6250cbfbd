#include <fmt/format.h>

#include <algorithm>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/readers/table/guesses.hpp"
#include "chromesh/topology/readers/table/headings.hpp"

namespace chromesh::topology {
namespace {

/// How the first lines come apart at one delimiter.
struct Trial {
  Dialect dialect;
  std::size_t lines = 0;
  /// Of the lines that came apart at all.
  std::vector<Row> rows = {};

  bool fits() const { return !rows.empty() && 2 * rows.size() >= lines; }

  std::optional<Line> header_line() const {
    for (const Row& row : std::span(rows).first(std::min<std::size_t>(rows.size(), 20))) {
      if (has_sure_headings(row)) return row.line;
    }
    return std::nullopt;
  }

  /// Whether `test` holds of the first `columns` cells of every row.
  template <class Test>
  bool all_cells(std::size_t columns, Test test) const {
    return std::ranges::all_of(rows, [&](const Row& row) {
      return std::ranges::all_of(std::span(row.cells).first(std::min(columns, row.cells.size())),
                                 test);
    });
  }

  bool ends_lack(char c) const {
    return all_cells(2, [c](const std::string& cell) { return cell.find(c) == std::string::npos; });
  }
};

Trial try_dialect(std::string_view head, Dialect dialect) {
  Trial trial{dialect};
  for (Line number = 1; !head.empty() && trial.lines < sampled_rows; ++number) {
    std::string text(take_line(head));
    if (text.find_first_not_of(" \t,;|") == std::string::npos || is_comment(text, dialect))
      continue;
    Row row{number, {}, 0};
    if (!split_cells(text, {}, row) || !split_cells(text, dialect, row)) {
      for (bool open = has_odd_quotes(text); open && !head.empty(); ++number) {
        const std::string_view line = take_line(head);
        text.append("\n").append(line);
        open = !has_odd_quotes(line);
      }
    }
    (dialect.delimiter == '\t' ? split_exactly : split_cells)(text, dialect, row);
    if (!row.cells.empty()) ++trial.lines;
    if (row.cells.size() >= 2) trial.rows.push_back(std::move(row));
  }
  return trial;
}

/// Whether every comma within `trial`'s cells is a decimal one, or one of prose as in "Doe, J.".
bool commas_are_text(const Trial& trial) {
  return trial.all_cells(sampled_rows, [](const std::string& cell) {
    const std::size_t comma = cell.find(',');
    return comma == std::string::npos || is_figure(cell) || cell[comma + 1] == ' ';
  });
}

/// Whether `a` explains the lines better than `b`.
bool beats(const Trial& a, const Trial& b) {
  const char own = a.dialect.delimiter;
  const char other = b.dialect.delimiter;
  if (a.rows.size() > b.rows.size() + 1 || b.rows.size() > a.rows.size() + 1) {
    return a.rows.size() > b.rows.size();
  }
  if (own == '\t' || other == '\t') {
    // A tab that merely pads another delimiter leaves that at the end of a cell.
    const Trial& tabs = own == '\t' ? a : b;
    const bool pads = tabs.rows.back().cell(0).ends_with(own == '\t' ? other : own);
    return pads != (own == '\t');
  }
  if (other == ',' && commas_are_text(a)) return true;
  if (own == ',' && commas_are_text(b)) return false;
  if (a.ends_lack(other) != b.ends_lack(own)) return a.ends_lack(other);
  return a.rows.size() > b.rows.size();
}

[[noreturn]] void fail_between(const TableContext& table, const Trial& a, const Trial& b) {
  const auto name = [](const Trial& trial) {
    return trial.dialect.delimiter == ' ' ? "spaces" : quote({&trial.dialect.delimiter, 1});
  };
  table.input.fail_at(a.rows.front().line,
                      fmt::format("the columns could be separated by {} or by {}; {}", name(a),
                                  name(b), table.remedy("say which with --delimiter")));
}

/// In an edge list, "a b 2,5" and "0,0 0,1" have commas and yet are separated by spaces.
Dialect weigh_against_blanks(const TableContext& table, const Trial& best, const Trial& blanks) {
  const char delimiter = best.dialect.delimiter;
  if (delimiter == '\t' || blanks.rows.size() < blanks.lines || best.ends_lack(' ')) {
    return best.dialect;
  }
  const bool prose = !blanks.all_cells(sampled_rows, [&](const std::string& cell) {
    return !cell.starts_with(delimiter) && !cell.ends_with(delimiter);
  });
  if (prose) return best.dialect;
  const bool tame = blanks.all_cells(sampled_rows, [&](const std::string& cell) {
    return cell.find(delimiter) == std::string::npos || cell.starts_with('(') ||
           cell.starts_with('{') || (is_figure(cell) && blanks.ends_lack(delimiter));
  });
  if (tame || best.rows.size() < best.lines) return blanks.dialect;
  fail_between(table, best, blanks);
}

}  // namespace

Dialect guess_dialect(const TableContext& table, Format format) {
  const bool loose = format == Format::edgelist;
  std::optional<char> stated = table.options.delimiter;
  const std::string_view head = table.input.head();
  if (lowercase(head.substr(0, 4)) == "sep=" && head.size() > 5 && head[5] == '\n') {
    if (!stated) stated = head[4];
    table.input.next_line();
  }
  if (stated) return {*stated, *stated == ' '};

  std::vector<Trial> fitting;
  const Trial blanks = try_dialect(head, {});
  bool tabbed = false;
  std::optional<std::pair<Line, char>> header;
  for (const char delimiter : {'\t', ',', ';', '|'}) {
    Trial trial = try_dialect(head, {delimiter, loose});
    // Names further down may look like headings too, when they are split in the wrong place.
    if (const auto line = trial.header_line(); line && (!header || *line < header->first)) {
      header = {*line, delimiter};
    }
    tabbed = tabbed || (delimiter == '\t' && !trial.rows.empty());
    if (trial.fits()) fitting.push_back(std::move(trial));
  }
  if (header) return {header->second, loose, true};
  if (fitting.empty() && !loose && blanks.rows.size() < std::max<std::size_t>(blanks.lines, 1)) {
    return {format == Format::tsv ? '\t' : ',', false};
  }
  if (fitting.empty()) return {tabbed ? '\t' : ' ', true};

  const Trial* best = &fitting.front();
  for (const Trial& trial : std::span(fitting).subspan(1)) {
    if (beats(trial, *best)) {
      best = &trial;
    } else if (!beats(*best, trial)) {
      fail_between(table, *best, trial);
    }
  }
  return loose ? weigh_against_blanks(table, *best, blanks) : best->dialect;
}

}  // namespace chromesh::topology
