#include "chromesh/topology/readers/table/punctuation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "chromesh/support/text.hpp"

namespace chromesh::topology {
namespace {

constexpr std::array<std::string_view, 15> strokes = {"-", ">", "<", "=", "~", "–", "—", "−",
                                                      "→", "←", "↔", "⇒", "⇔", "⟶", "⟷"};

/// The length of the run of dashes and arrowheads that starts `text`.
std::size_t stroke_bytes(std::string_view text) {
  std::size_t end = 0;
  while (end < text.size() && !is_digit(text[end]) && !is_letter(text[end])) {
    const auto* stroke = std::ranges::find_if(
        strokes, [&](std::string_view s) { return text.substr(end).starts_with(s); });
    if (stroke == strokes.end()) break;
    end += stroke->size();
  }
  return end;
}

/// Splits at the cell's only arrow, or at a dash between two numbers. leaf-1 is one name.
std::optional<std::array<std::string, 2>> glued_ends(std::string_view cell) {
  if (cell.find("-[") != std::string_view::npos) return std::nullopt;
  std::optional<std::array<std::string, 2>> ends;
  for (std::size_t at = 1; at < cell.size(); ++at) {
    const std::size_t size = stroke_bytes(cell.substr(at));
    if (size == 0) continue;
    const std::string_view left = trim(cell.substr(0, at));
    const std::string_view right = trim(cell.substr(at + size));
    if (!right.empty() && (size > 1 || (parse_count(left) && parse_count(right)))) {
      if (ends) return std::nullopt;
      ends = {std::string(left), std::string(right)};
    }
    at += size;
  }
  return ends;
}

/// The place of the first connector that has cells on both sides, or 0.
std::size_t connector_in(const Row& row) {
  for (std::size_t i = 1; i + 1 < row.cells.size(); ++i) {
    if (is_connector(row.cells[i])) return i;
  }
  return 0;
}

void join_phrases(Row& row) {
  const std::size_t at = connector_in(row);
  if (at == 0) return;
  std::vector<std::string> ends(2);
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    std::string& end = ends[i < at ? 0 : 1];
    if (i != at) end += (end.empty() ? "" : " ") + row.cells[i];
  }
  row.cells = std::move(ends);
}

bool is_rule(const Row& row) {
  const auto is_dashes = [](const std::string& cell) {
    return cell.find_first_not_of("-=+:") == std::string::npos;
  };
  const auto is_long = [](const std::string& cell) { return cell.size() >= 3; };
  return !row.quoted && std::ranges::all_of(row.cells, is_dashes) &&
         std::ranges::any_of(row.cells, is_long);
}

bool heads_a_later_end(const Row& row) {
  if (row.cells.size() < 3 || connector_in(row) != 0) return false;
  const auto headings = sided_headings(row);
  return headings && std::max(headings->ends.source, headings->ends.target) >= 2;
}

bool ends_with_colon(const Row& row) {
  const std::string_view cell = row.cell(0);
  return !row.quoted && cell.size() > 1 && cell.ends_with(':') && !cell.ends_with("::");
}

}  // namespace

bool is_connector(std::string_view cell) {
  return cell == ":" ||
         (!cell.empty() && stroke_bytes(cell) == cell.size() && !is_one_of(cell, "= < =="));
}

bool has_arrow(std::string_view cell) {
  constexpr std::array<std::string_view, 5> arrows = {"->", "=>", " -- ", "→", "↔"};
  return std::ranges::any_of(
      arrows, [&](std::string_view arrow) { return cell.find(arrow) != std::string_view::npos; });
}

bool remove_rules(std::vector<Row>& sample) {
  const auto first = std::ranges::find_if_not(sample, is_rule);
  const bool underlined = sample.end() - first > 2 && is_rule(first[1]) &&
                          first->cells.size() > 1 && first->cells.size() == first[2].cells.size() &&
                          std::ranges::none_of(first->cells, is_figure);
  // A first header keeps all below it, for the names there may be anything.
  if (underlined || sample.empty() || !has_sure_headings(sample[0])) std::erase_if(sample, is_rule);
  return underlined;
}

Punctuation::Punctuation(const TableContext& table, Dialect dialect, Rows sample)
    : input_(table.input), by_blanks_(dialect.delimiter == ' ') {
  aligned_ =
      dialect.loose && dialect.delimiter == '\t' && std::ranges::all_of(sample, [](const Row& row) {
        return row.cells.size() - static_cast<std::size_t>(std::ranges::count(row.cells, "")) == 2;
      });
  if (sample.empty() || (!by_blanks_ && has_sure_headings(sample[0]))) return;
  for (const char sign : {';', ','}) {
    const auto ends_with_sign = [&](const Row& row) {
      return !row.quoted && row.cells.back().ends_with(sign);
    };
    if (holds_throughout(sample, ends_with_sign)) terminator_ = sign;
  }
  colons_ = holds_throughout(sample, ends_with_colon);
  const std::vector<std::string>& chosen = table.options.columns;
  dash_is_cell_ = (!chosen.empty() && std::ranges::count(chosen, "2") == 0) ||
                  std::ranges::any_of(sample.first(std::min(sample.size(), most_title_rows + 1)),
                                      heads_a_later_end);
  connectors_ = !dash_is_cell_ &&
                holds_throughout(sample, [](const Row& row) { return connector_in(row) == 1; });
  glued_ = holds_throughout(sample, [](const Row& row) {
    return row.cells.size() == 1 && !row.quoted && glued_ends(row.cells[0]);
  });
  if (table.coloring || !table.options.columns.empty()) return;
  if (by_blanks_) learn_phrases(sample);
  const auto has_neighbors = [&](const Row& row) {
    return row.cells.size() > 2 && is_figure(row.cells[2]) == is_figure(row.cells[1]);
  };
  if (const auto row = std::ranges::find_if(sample, has_neighbors);
      colons_ && row != sample.end()) {
    input_.fail_at(row->line, "this looks like a vertex and its neighbors; pass --format adjlist");
  }
}

/// Words on both sides of a dash are names if they differ in number, or come again. Otherwise
/// they may be a device and its port.
void Punctuation::learn_phrases(Rows sample) {
  const auto has_phrase = [](const Row& row) { return connector_in(row) > 1; };
  if (!std::ranges::all_of(sample, [](const Row& row) { return connector_in(row) > 0; }) ||
      std::ranges::none_of(sample, has_phrase))
    return;
  std::set<std::string> names;
  std::set<std::size_t> left_lengths;
  std::set<std::size_t> right_lengths;
  bool phrase_recurs = false;
  bool weighted = true;
  for (Row row : sample) {
    const auto is_syntax = [](const std::string& cell) {
      return cell.find_first_of("@=<[{") != std::string::npos && !is_connector(cell);
    };
    if (std::ranges::count_if(row.cells, is_connector) > 1 ||
        std::ranges::any_of(row.cells, is_syntax))
      return;
    const std::size_t at = connector_in(row);
    weighted = weighted && is_figure(row.cells.back()) &&
               (!is_figure(row.cells[at - 1]) || is_figure(row.cells[0]));
    left_lengths.insert(at);
    right_lengths.insert(row.cells.size() - at - 1);
    join_phrases(row);
    for (const std::string& name : row.cells) {
      if (name.find(' ') != std::string::npos && !names.insert(name).second) phrase_recurs = true;
    }
  }
  phrases_ = !weighted && (phrase_recurs || left_lengths.size() > 1 || right_lengths.size() > 1);
}

bool Punctuation::joins_ends(std::string_view second_cell) const {
  if (dash_is_cell_) return by_blanks_ && is_one_of(second_cell, "-- -> <->");
  return (by_blanks_ || connectors_) && is_connector(second_cell);
}

void Punctuation::strip(Row& row) const {
  const std::size_t size = row.cells.size();
  if (aligned_) std::erase(row.cells, "");
  if (terminator_ != 0 && !row.quoted && row.cells.back().ends_with(terminator_)) {
    if (row.cells.back().size() > 1) {
      row.cells.back().pop_back();
    } else if (row.cells.size() > 1 && !row.cells[row.cells.size() - 2].empty()) {
      row.cells.pop_back();
    }
  }
  if (colons_ && ends_with_colon(row)) row.cells[0].pop_back();
  if (phrases_) {
    join_phrases(row);
  } else if (auto ends =
                 glued_ && row.cells.size() == 1 ? glued_ends(row.cells[0]) : std::nullopt) {
    row.cells.assign(ends->begin(), ends->end());
  } else if (row.cells.size() >= 3 && joins_ends(row.cells[1])) {
    if (row.cells.size() >= 5 && row.cells[3] == row.cells[1]) {
      input_.fail_at(row.line, "this looks like a path of several edges; write one edge to a line");
    }
    row.cells.erase(row.cells.begin() + 1);
    // As in "a - b: 5".
    std::string& target = row.cells[1];
    if (row.cells.size() > 2 && !row.quoted && target.size() > 1 && target.ends_with(':') &&
        !target.ends_with("::"))
      target.pop_back();
  }
  if (aligned_ || row.cells.size() != size) row.width = row.cells.size();
}

}  // namespace chromesh::topology
