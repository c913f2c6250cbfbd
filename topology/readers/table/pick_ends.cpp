#include "chromesh/topology/readers/table/pick_ends.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "chromesh/support/text.hpp"

namespace chromesh::topology {
namespace {

class EndPicker {
 public:
  EndPicker(const TableContext& table, const std::optional<Row>& header, Rows body,
            const WantedColumns& wanted)
      : table_(table), header_(header), body_(body), wanted_(wanted) {}

  EndColumns pick() const {
    const std::vector<std::string>& columns = table_.options.columns;
    if (columns.empty()) return guess();
    const EndColumns ends{chosen_column(columns[0]), chosen_column(columns[1])};
    if (ends.source == ends.target) table_.input.fail_at(0, "--columns names a column twice");
    return ends;
  }

 private:
  EndColumns guess() const {
    const EndColumns ends = header_ ? pick_under_headings() : pick_without_header();
    for (const std::size_t column : {ends.source, ends.target}) {
      const auto wanted = wanted_.find(column);
      if (wanted == wanted_.end()) continue;
      table_.input.fail_at(
          (header_ ? *header_ : body_.front()).line,
          fmt::format("the column {} is asked for as an attribute, which leaves no "
                      "two for the ends; name them with --columns A,B",
                      quote(wanted->second)));
    }
    return ends;
  }

  /// The header without the headings of the wanted columns.
  Row open_headings() const {
    Row row = *header_;
    for (const auto& [column, name] : wanted_) {
      if (column < row.cells.size()) row.cells[column].clear();
    }
    return row;
  }

  /// The first two columns from `first` on that are not wanted.
  EndColumns first_open(std::size_t first) const {
    while (wanted_.contains(first)) ++first;
    std::size_t second = first + 1;
    while (wanted_.contains(second)) ++second;
    return {first, second};
  }

  std::size_t chosen_column(const std::string& name) const {
    if (const auto number = parse_count(name); number > 0U) return *number - 1;
    if (const auto column = header_ ? column_headed(*header_, name) : std::nullopt) {
      return *column;
    }
    const Row& row = header_ ? *header_ : body_.front();
    table_.input.fail_at(row.line, fmt::format("there is no column {}: columns count from 1, and "
                                               "this line has {}",
                                               quote(name), listed(row)));
  }

  /// The columns that no heading shows to be attributes, and that are not among `taken`.
  std::vector<std::size_t> open_columns(std::optional<EndColumns> taken = {}) const {
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < header_->cells.size(); ++column) {
      if (taken && (column == taken->source || column == taken->target)) continue;
      if (!wanted_.contains(column) && !is_attribute_heading(header_->cells[column]))
        columns.push_back(column);
    }
    return columns;
  }

  std::vector<std::size_t> of_text(std::vector<std::size_t> columns) const {
    std::erase_if(columns, [&](std::size_t column) {
      const auto has_attributes = [&](const Row& row) { return row.cell(column).starts_with('{'); };
      return is_numeric_column(body_, column) || std::ranges::all_of(body_, has_attributes);
    });
    return columns;
  }

  EndColumns pick_under_headings() const {
    if (numbered_headings(*header_)) return pick_under_unknown_headings();
    const Row header = open_headings();
    const auto sided = sided_headings(header);
    if (!sided || !sided->sure) {
      if (has_lone_heading(header) && (!sided || sided->subject >= Subject::unknown)) {
        fail_at_header(table_, *header_, "only one end of the edges has a known heading",
                       "name both with --columns A,B");
      }
      if (!sided) return pick_under_unknown_headings();
    }
    if (sided->tied)
      fail_at_header(table_, *header_, "two columns have the same heading",
                     "pick by number with --columns");
    if (sided->lopsided)
      fail_at_header(table_, *header_, "only one side has a column for its device",
                     "name the ends with --columns A,B");
    const std::vector<std::size_t> others = open_columns(sided->ends);
    if (sided->subject == Subject::port && !others.empty()) {
      fail_at_header(table_, *header_, "found columns for two ports, but not for their devices",
                     "name the ends with --columns A,B");
    }
    const bool vague = sided->subject == Subject::side || sided->subject == Subject::unknown;
    // Beside two columns of names, numbers under `start` and `end` are hardly the ends.
    if (const auto names = of_text(others);
        vague && names.size() == 2 && !sided->accompanied &&
        is_numeric_column(body_, sided->ends.source) &&
        !heading_key(header.cells[sided->ends.source]).ends_with("id") &&
        header.cells[sided->ends.source].size() > 1) {
      return chosen({names[0], names[1]});
    }
    const bool doubtful = sided->rivalled || sided->subject == Subject::port ||
                          (vague && others.size() >= 2 && !sided->accompanied);
    return doubtful ? chosen(sided->ends) : sided->ends;
  }

  EndColumns pick_under_unknown_headings() const {
    const Row& header = *header_;
    const std::vector<std::size_t> columns = open_columns();
    if (columns.empty() && !body_.empty())
      fail_at_header(table_, *header_,
                     "no heading is that of an end, so this looks like no table of edges",
                     "if it is one, name the ends with --columns A,B");
    if (header.cells.size() <= 2 ||
        std::ranges::all_of(body_, [](const Row& row) { return row.cells.size() <= 2; })) {
      return {};
    }
    if (columns.size() == 2) return {columns[0], columns[1]};
    const std::vector<std::size_t> names = of_text(columns);
    if (names.size() == 2) return chosen({names[0], names[1]});
    // Headings that say nothing leave the order of the columns, as if there were none.
    const bool in_order =
        columns.size() > 2 && (names.empty() || (names.size() == 1 && names[0] > columns[1]));
    if (!numbered_headings(header) || !in_order) {
      fail_at_header(table_, *header_, "cannot tell which columns hold the two ends of an edge",
                     "name them with --columns A,B");
    }
    return chosen({columns[0], columns[1]});
  }

  EndColumns pick_without_header() const {
    const Row& first = body_.front();
    // A sheet may have a margin of empty columns.
    std::size_t margin = 0;
    while (std::ranges::all_of(body_, [&](const Row& row) { return row.cell(margin).empty(); })) {
      ++margin;
    }
    if (margin > 0 && !table_.coloring) return first_open(margin);
    const bool three_open = wanted_.empty() || wanted_.begin()->first > 2;
    if (three_open && first.cells.size() >= 3 && starts_with_row_numbers(body_) &&
        !is_numeric_column(body_, 1) && !is_numeric_column(body_, 2)) {
      table_.input.fail_at(first.line,
                           fmt::format("the first column could be row numbers or vertices; {}",
                                       table_.remedy("pass --columns 2,3 or --columns 1,2")));
    }
    return first_open(0);
  }

  EndColumns chosen(EndColumns ends) const {
    const Row& header = *header_;
    table_.input.warn_at(
        header.line, fmt::format("read the edges from the columns {} and {}; {}",
                                 quote(header.cells[ends.source]), quote(header.cells[ends.target]),
                                 table_.remedy("pick others with --columns")));
    return ends;
  }

  const TableContext& table_;
  const std::optional<Row>& header_;
  Rows body_;
  const WantedColumns& wanted_;
};

}  // namespace

EndColumns pick_ends(const TableContext& table, const std::optional<Row>& header, Rows body,
                     const WantedColumns& wanted) {
  return EndPicker(table, header, body, wanted).pick();
}

std::optional<std::size_t> column_headed(const Row& row, const std::string& name) {
  auto found = std::ranges::find(row.cells, name);
  if (found == row.cells.end()) {
    found = std::ranges::find(row.cells, heading_key(name), heading_key);
  }
  if (found == row.cells.end()) return std::nullopt;
  return static_cast<std::size_t>(found - row.cells.begin());
}

void fail_at_header(const TableContext& table, const Row& header, std::string_view cause,
                    std::string_view advice) {
  table.input.fail_at(header.line,
                      fmt::format("{} ({}); {}", cause, listed(header), table.remedy(advice)));
}

}  // namespace chromesh::topology
