#include "chromesh/topology/readers/table/rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/limits.hpp"

namespace chromesh::topology {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

/// Whether `text` starts with the delimiter.
bool separates(std::string_view text, char delimiter) {
  if (delimiter != ' ') return text[0] == delimiter;
  return is_blank(text[0]) || text.starts_with(no_break_space);
}

/// The place of the quote that closes the one at the start of `text`.
std::size_t closing_quote(std::string_view text) {
  std::size_t at = text.find('"', 1);
  while (at != nowhere && text.substr(at).starts_with("\"\"")) at = text.find('"', at + 2);
  return at;
}

std::string unquoted(std::string_view inside) {
  std::string cell;
  for (std::size_t i = 0; i < inside.size(); i += inside[i] == '"' ? 2U : 1U) cell += inside[i];
  return cell;
}

/// networkx writes a tuple as (0, 1) and attributes as {'weight': 2}, blanks and all.
std::size_t plain_cell_end(std::string_view text, Dialect dialect) {
  std::size_t end = 0;
  if (dialect.loose && (text.starts_with('(') || text.starts_with('{'))) {
    for (int depth = 0; end < text.size(); ++end) {
      if (text[end] == '(' || text[end] == '{') ++depth;
      if ((text[end] == ')' || text[end] == '}') && --depth == 0) break;
    }
  }
  // A spreadsheet's cell may open a bracket that it does not close.
  if (const std::size_t close = text.starts_with('(') ? text.substr(0, 100).find(')') : nowhere;
      !dialect.loose && close != nowhere && text.substr(1, close).find_first_of("(\"") == nowhere &&
      text.substr(0, close).find(", ") != nowhere) {
    end = close;
  }
  for (; end < text.size() && !separates(text.substr(end), dialect.delimiter); ++end) {
    // In an edge list, a word in quotes hides other separators than the one it is written with.
    if (!dialect.loose || text[end] != '"' || (end > 0 && text[end - 1] != ' ')) continue;
    if (const std::size_t close = closing_quote(text.substr(end)); close != nowhere) end += close;
  }
  return end;
}

/// Removes one cell from the front of `text`, up to its delimiter.
bool take_cell(std::string_view& text, Dialect dialect, Row& row) {
  if (text.starts_with('"')) {
    const std::size_t close = closing_quote(text);
    if (close == nowhere) return false;
    std::string_view rest = text.substr(close + 1);
    while (dialect.delimiter != ' ' && rest.starts_with(' ')) rest.remove_prefix(1);
    const std::string_view inside = text.substr(1, close - 1);
    if (rest.empty() || separates(rest, dialect.delimiter)) {
      row.cells.push_back(unquoted(trim(inside)));
      row.quoted = true;
      text = rest;
      return true;
    }
    // Quotes around a part of a name are a part of it, unless they hide a cell's or a row's end.
    const auto is_end = [&](char c) { return c == '\n' || c == dialect.delimiter; };
    const bool whole_word = dialect.loose && text[close + 1] == ' ';
    if (!whole_word && std::ranges::any_of(inside, is_end)) return false;
  }
  const std::size_t end = plain_cell_end(text, dialect);
  row.cells.emplace_back(trim(text.substr(0, end)));
  text.remove_prefix(end);
  return true;
}

/// KONECT has files with spaces between the ends and a tab before the time.
bool is_several_numbers(std::string_view cell) {
  if (cell.find(' ') == nowhere) return false;
  while (!cell.empty()) {
    if (!parse_number(take_word(cell))) return false;
  }
  return true;
}

void split_across_lines(TextInput& input, std::string text, Dialect dialect, Row& row) {
  for (bool open = has_odd_quotes(text); open && text.size() <= limits::token_bytes;) {
    const auto line = input.next_line();
    if (!line) break;
    text.append("\n").append(*line);
    open = !has_odd_quotes(*line);
  }
  if (!split_cells(text, dialect, row)) {
    input.fail_at(row.line,
                  "a quote opens a cell and does not close it; a quote inside a quoted "
                  "cell is written twice");
  }
}

/// Most lines of a large file are letters and digits with one delimiter between each two cells.
/// They mean the same in every dialect, so they can skip the rules for quotes and brackets.
bool split_plain(std::string_view text, char delimiter, Row& row) {
  std::size_t cells = 0;
  for (std::size_t begin = 0, end = 0; begin <= text.size(); begin = ++end) {
    while (end < text.size() && (is_digit(text[end]) || is_letter(text[end]))) ++end;
    if (end == begin || (end < text.size() && text[end] != delimiter) || cells == limits::columns)
      return false;
    if (cells == row.cells.size()) row.cells.emplace_back();
    row.cells[cells].clear();
    row.cells[cells++].append(text.substr(begin, end - begin));
  }
  row.cells.resize(cells);
  row.width = cells;
  row.quoted = false;
  return true;
}

}  // namespace

bool is_comment(std::string_view line, Dialect dialect) {
  line = trim(line);
  if (!line.starts_with('#') && !line.starts_with('%')) return false;
  if (dialect.loose || dialect.delimiter == ' ') return true;
  // In a spreadsheet's file, #tag may well be a name, and # the heading of the row numbers.
  return line.find(dialect.delimiter) == nowhere || line[1] == ' ' || line[1] == line[0];
}

bool has_odd_quotes(std::string_view text) { return std::ranges::count(text, '"') % 2 == 1; }

bool split_exactly(std::string_view text, Dialect dialect, Row& row) {
  row.cells.clear();
  row.quoted = false;
  const bool by_blanks = dialect.delimiter == ' ';
  while (row.cells.size() <= limits::columns) {
    if (by_blanks) text = trim(text);
    while (!text.empty() && is_blank(text[0]) && text[0] != dialect.delimiter) {
      text.remove_prefix(1);
    }
    if (by_blanks && text.starts_with('#')) break;
    if (!take_cell(text, dialect, row)) return false;
    if (text.empty()) break;
    if (!by_blanks) text.remove_prefix(1);
  }
  row.width = row.cells.size();
  while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
  return true;
}

bool split_cells(std::string_view text, Dialect dialect, Row& row) {
  if (dialect.loose && dialect.delimiter != ' ' && text.find('"') == nowhere) {
    text = text.substr(0, std::min(text.find(" # "), text.find("\t#")));
  }
  if (!dialect.loose || dialect.delimiter != '\t') return split_exactly(text, dialect, row);
  const bool whole = split_exactly(text, dialect, row);
  const bool by_tabs = dialect.confirmed
                           ? !whole || row.cells.size() != 1
                           : whole && row.cells.size() != 1 && !is_several_numbers(row.cell(0));
  return by_tabs ? whole : split_exactly(text, {}, row);
}

bool next_row(TextInput& input, Dialect dialect, Row& row) {
  while (const auto line = input.next_line()) {
    row.line = input.line();
    if (!is_digit(dialect.delimiter) && !is_letter(dialect.delimiter) &&
        split_plain(*line, dialect.delimiter, row)) {
      return true;
    }
    if (is_comment(*line, dialect)) continue;
    if (!split_cells(*line, dialect, row)) {
      split_across_lines(input, std::string(*line), dialect, row);
    }
    if (row.width > limits::columns) {
      input.fail_at(row.line, fmt::format("more columns than the limit of {}", limits::columns));
    }
    if (!row.cells.empty()) return true;
  }
  return false;
}

bool is_figure(std::string_view cell) {
  const std::size_t comma = cell.find(',');
  if (comma == nowhere) return parse_number(cell).has_value();
  return parse_number(cell.substr(0, comma)) && parse_count(cell.substr(comma + 1));
}

}  // namespace chromesh::topology
