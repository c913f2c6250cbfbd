#include "chromesh/topology/readers/table/wanted_columns.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/readers/table/pick_ends.hpp"
#include "chromesh/topology/readers/table/printed_rows.hpp"

namespace chromesh::topology {
namespace {

bool has_named_columns(const std::optional<Row>& header) {
  return header && !numbered_headings(*header);
}

std::optional<std::size_t> column_called(const std::optional<Row>& header,
                                         const std::string& name) {
  const std::optional<std::uint64_t> number = parse_count(name);
  if (!number) return header && !name.empty() ? column_headed(*header, name) : std::nullopt;
  if (has_named_columns(header) && std::ranges::count(header->cells, name) > 0)
    return column_headed(*header, name);
  return *number > 0 ? std::optional<std::size_t>(*number - 1) : std::nullopt;
}

/// What stands between the braces. A spreadsheet's separator may have cut it into several cells.
std::string dictionary_in(const Row& row, const Layout& layout, Dialect dialect) {
  std::string text;
  for (std::size_t column = 0; column < row.cells.size(); ++column) {
    const std::string& cell = row.cells[column];
    if (layout.is_end(column) || (text.empty() && !cell.starts_with('{'))) continue;
    if (!text.empty()) text += dialect.delimiter;
    text += cell;
    if (text.ends_with('}') && std::ranges::count(text, '{') <= std::ranges::count(text, '}'))
      return text.substr(1, text.size() - 2);
  }
  return "";
}

}  // namespace

bool heads_wanted_column(const TableContext& table, const Row& row, Rows below) {
  if (row.cells.size() < 3 || std::ranges::any_of(row.cells, is_figure)) return false;
  return std::ranges::any_of(table.options.edge_attributes, [&](const std::string& name) {
    const auto has_name = [&](const Row& other) {
      return other.cells != row.cells && column_headed(other, name);
    };
    return !heading_key(name).empty() && !parse_count(name) && column_headed(row, name) &&
           std::ranges::none_of(below, has_name);
  });
}

WantedColumns find_wanted_columns(const TableContext& table, const std::optional<Row>& header) {
  WantedColumns wanted;
  for (const std::string& name : table.options.edge_attributes) {
    const auto column = column_called(header, std::string(trim(name)));
    if (!column) continue;
    if (header && !parse_count(trim(name)) &&
        std::ranges::count(header->cells, header->cell(*column)) > 1) {
      fail_at_header(table, *header, fmt::format("two columns could hold {}", quote(name)),
                     "ask for one by its number");
    }
    wanted.emplace(*column, name);
  }
  return wanted;
}

void find_weight_column(const TableContext& table, Layout& layout) {
  if (has_named_columns(layout.header)) return;
  for (const std::string& name : table.options.edge_attributes) {
    if (lowercase(trim(name)) == weight_key) layout.wanted.emplace(layout.after_ends(), name);
  }
}

void note_columns(AttributePicker& picker, const Layout& layout, Rows body) {
  if (has_named_columns(layout.header)) {
    for (std::size_t column = 0; column < layout.header->cells.size(); ++column) {
      if (!layout.is_end(column)) picker.note(layout.header->cells[column]);
    }
    return;
  }
  for (const Row& row : body) {
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      if (layout.is_end(column) || row.cells[column].empty()) continue;
      if (row.cells[column].starts_with('{')) break;
      picker.note(std::to_string(column + 1));
      if (column == layout.after_ends()) picker.note(weight_key);
    }
  }
}

EdgeFacts facts_in_row(AttributePicker& picker, const Layout& layout, Dialect dialect,
                       const Row& row) {
  EdgeFacts facts;
  const std::string dictionary = dictionary_in(row, layout, dialect);
  for (const auto& [key, value] : printed_entries(dictionary)) picker.offer(facts, key, value);
  for (const auto& [column, name] : layout.wanted) {
    const std::string_view cell = row.cell(column);
    if (!cell.empty() && (!cell.starts_with('{') || has_named_columns(layout.header)))
      picker.offer(facts, name, cell);
  }
  return facts;
}

}  // namespace chromesh::topology
