#include <fmt/format.h>

#include <algorithm>

#include "chromesh/topology/readers/readers.hpp"
#include "chromesh/topology/readers/table/guesses.hpp"
#include "chromesh/topology/readers/table/headings.hpp"
#include "chromesh/topology/text.hpp"

namespace chromesh::topology {
namespace {

using Rows = std::span<const Row>;

constexpr std::size_t most_title_rows = 20;

bool is_numeric_column(Rows rows, std::size_t column) {
  const auto filled = [&](const Row& row) { return !row.cell(column).empty(); };
  return std::ranges::any_of(rows, filled) && std::ranges::all_of(rows, [&](const Row& row) {
           return !filled(row) || is_figure(row.cell(column));
         });
}

bool starts_with_row_numbers(Rows rows) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (parse_count(rows[i].cell(0)) != i + (rows[0].cell(0) == "1" ? 1 : 0)) return false;
  }
  return !rows.empty();
}

/// Whether one of `row`'s two ends is also an end in `others`, which speaks for its being an edge.
bool recurs(const Row& row, Rows others, EndColumns ends) {
  const auto is_end = [&](std::string_view cell) {
    return !cell.empty() && (cell == row.cell(ends.source) || cell == row.cell(ends.target));
  };
  return std::ranges::any_of(others, [&](const Row& other) {
    return is_end(other.cell(ends.source)) || is_end(other.cell(ends.target));
  });
}

/// Whether the first row and the first column have the same names, around an empty corner.
bool is_matrix(Rows rows) {
  if (rows.size() < 4 || rows[0].cells.size() < rows.size() || !rows[0].cell(0).empty())
    return false;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (rows[i].cell(0).empty() || rows[i].cell(0) != rows[0].cell(i)) return false;
  }
  return true;
}

std::string listed(const Row& row) {
  std::string list;
  for (std::size_t i = 0; i < std::min<std::size_t>(row.cells.size(), 12); ++i) {
    list += (i == 0 ? "" : ", ") + quote(row.cells[i]);
  }
  return list;
}

class LayoutGuesser {
 public:
  LayoutGuesser(const TableContext& table, Rows sample)
      : table_(table), options_(table.options), sample_(sample) {}

  Layout guess() {
    if (sample_.empty()) return layout_;
    if (options_.columns.empty() && is_matrix(sample_)) {
      table_.input.fail_at(sample_[0].line,
                           "this is an adjacency matrix, which is not read from a table; list the "
                           "edges one to a row, or save it as Matrix Market");
    }
    if (options_.header != false && !find_named_header() && !find_sure_header())
      find_other_header();
    if (layout_.header) {
      shift_past_row_names();
    } else {
      while (options_.header != false && is_lone_title(layout_.skipped_rows))
        ++layout_.skipped_rows;
    }
    if (!options_.columns.empty()) {
      ends_ = {chosen_column(options_.columns[0]), chosen_column(options_.columns[1])};
      if (ends_->source == ends_->target) table_.input.fail_at(0, "--columns names a column twice");
    } else if (!ends_) {
      ends_ = layout_.header ? pick_under_unknown_headings() : pick_without_header();
    }
    layout_.source = ends_->source;
    layout_.target = ends_->target;
    find_color_column();
    report_skipped_rows();
    return layout_;
  }

 private:
  Rows body() const { return sample_.subspan(layout_.skipped_rows); }
  std::size_t searched_rows() const { return std::min(sample_.size(), most_title_rows + 1); }

  bool is_lone_title(std::size_t i) const {
    return i + 1 < searched_rows() && sample_[i].cells.size() == 1 &&
           !is_figure(sample_[i].cells[0]) && !recurs(sample_[i], sample_.subspan(i + 1), {});
  }

  bool take_header(std::size_t i) {
    layout_.header = sample_[i];
    layout_.skipped_rows = i + 1;
    return true;
  }

  static std::optional<std::size_t> column_headed(const Row& row, const std::string& name) {
    auto found = std::ranges::find(row.cells, name);
    if (found == row.cells.end()) {
      found = std::ranges::find(row.cells, heading_key(name), heading_key);
    }
    if (found == row.cells.end()) return std::nullopt;
    return static_cast<std::size_t>(found - row.cells.begin());
  }

  bool find_named_header() {
    for (const std::string& name : options_.columns) {
      for (std::size_t i = 0; i < searched_rows() && !parse_count(name); ++i) {
        if (sample_[i].cells.size() >= 2 && column_headed(sample_[i], name)) return take_header(i);
      }
    }
    return false;
  }

  bool find_sure_header() {
    for (std::size_t i = 0; i < searched_rows(); ++i) {
      ends_ = sure_headings(sample_[i]);
      if (!ends_) continue;
      take_header(i);
      if (!options_.columns.empty()) return true;
      if (ends_->tied) {
        fail_at_header("two columns have the same heading", "pick by number with --columns");
      }
      if (ends_->rivalled) warn_of_choice(*ends_, "pick others with --columns");
      return true;
    }
    return false;
  }

  /// A word above a column of numbers, in a row without numbers.
  static bool heads_numbers(const Row& row, Rows below, bool known_words_only) {
    if (std::ranges::any_of(row.cells, is_figure)) return false;
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      if (row.cells[column].empty() || !is_numeric_column(below, column)) continue;
      if (!known_words_only || is_attribute_heading(row.cells[column])) return true;
    }
    return false;
  }

  /// node1,node2 above alice,bob is a header; above node3,node4 it is an edge.
  static bool stands_apart(const Row& row, Rows below, EndColumns ends) {
    const std::string& heading = row.cells[ends.source];
    const std::string_view stem = std::string_view(heading).substr(0, heading.size() - 1);
    return !below.empty() && !recurs(row, below, ends) &&
           is_one_of(heading_key(stem), "node vertex endpoint") &&
           std::ranges::none_of(
               below, [&](const Row& other) { return other.cell(ends.source).starts_with(stem); });
  }

  void find_other_header() {
    std::size_t i = 0;
    while (is_lone_title(i)) ++i;
    // A title of several words shows by its width, if a header follows.
    if (i + 2 < sample_.size() && sample_[i].cells.size() != sample_[i + 1].cells.size() &&
        heads_numbers(sample_[i + 1], sample_.subspan(i + 2), false)) {
      ++i;
    }
    const Row& row = sample_[i];
    const Rows below = sample_.subspan(i + 1);
    const auto possible = possible_headings(row);
    const bool lone = !recurs(row, below, possible.value_or(EndColumns{}));
    const bool sure = options_.header == true || heads_numbers(row, below, true) ||
                      (row.cells[0].empty() && starts_with_row_numbers(below)) ||
                      (possible && lone && heads_numbers(row, below, false)) ||
                      (possible && lone && std::ranges::any_of(row.cells, is_attribute_heading));
    const bool likely = (lone && heads_numbers(row, below, false)) ||
                        (possible && stands_apart(row, below, *possible));
    if (!sure && !likely) return;
    take_header(i);
    ends_ = possible;
    if (sure) return;
    table_.input.warn_at(row.line, fmt::format("read {} as a header; if it is an edge, {}",
                                               listed(row), table_.remedy("pass --header no")));
  }

  /// R writes no heading above its row names.
  void shift_past_row_names() {
    Row& header = *layout_.header;
    const auto wider = [&](const Row& row) { return row.width == header.width + 1; };
    const auto filled = [](const Row& row) { return row.cells.size() == row.width; };
    if (!starts_with_row_numbers(body()) || !std::ranges::all_of(body(), wider) ||
        !std::ranges::any_of(body(), filled)) {
      return;
    }
    header.cells.insert(header.cells.begin(), "");
    ++header.width;
    if (ends_) ends_ = {ends_->source + 1, ends_->target + 1};
  }

  std::size_t chosen_column(const std::string& name) const {
    if (const auto number = parse_count(name); number > 0U) return *number - 1;
    if (const auto column = layout_.header ? column_headed(*layout_.header, name) : std::nullopt) {
      return *column;
    }
    const Row& row = layout_.header ? *layout_.header : sample_[layout_.skipped_rows];
    table_.input.fail_at(row.line, fmt::format("there is no column {}: columns count from 1, and "
                                               "this line has {}",
                                               quote(name), listed(row)));
  }

  EndColumns pick_under_unknown_headings() const {
    const Row& header = *layout_.header;
    if (has_lone_heading(header))
      fail_at_header("only one end of the edges has a known heading",
                     "name both with --columns A,B");
    if (header.cells.size() <= 2 ||
        std::ranges::all_of(body(), [](const Row& row) { return row.cells.size() <= 2; })) {
      return {};
    }
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < header.cells.size(); ++column) {
      if (!is_attribute_heading(header.cells[column])) columns.push_back(column);
    }
    if (columns.size() == 2) return {columns[0], columns[1]};
    std::erase_if(columns, [&](std::size_t column) { return is_numeric_column(body(), column); });
    if (columns.size() != 2) {
      fail_at_header("cannot tell which columns hold the two ends of an edge",
                     "name them with --columns A,B");
    }
    warn_of_choice({columns[0], columns[1]}, "pick others with --columns");
    return {columns[0], columns[1]};
  }

  EndColumns pick_without_header() const {
    const Row& first = body().front();
    // A sheet may have a margin of empty columns.
    std::size_t margin = 0;
    while (std::ranges::all_of(body(), [&](const Row& row) { return row.cell(margin).empty(); })) {
      ++margin;
    }
    if (margin > 0 && !table_.coloring) return {margin, margin + 1};
    if (first.cells.size() >= 3 && starts_with_row_numbers(body()) &&
        !is_numeric_column(body(), 1) && !is_numeric_column(body(), 2)) {
      table_.input.fail_at(first.line,
                           fmt::format("the first column could be row numbers or vertices; {}",
                                       table_.remedy("pass --columns 2,3 or --columns 1,2")));
    }
    return {};
  }

  void find_color_column() {
    if (!layout_.header) {
      const auto has_third = [](const Row& row) { return row.width >= 3; };
      const auto has_fourth = [](const Row& row) { return row.cells.size() > 3; };
      if (table_.coloring && std::ranges::any_of(body(), has_third) &&
          std::ranges::none_of(body(), has_fourth)) {
        layout_.color = 2;
      }
    } else if (table_.coloring) {
      for (std::size_t column = 0; column < layout_.header->cells.size(); ++column) {
        if (!is_color_key(heading_key(layout_.header->cells[column]))) continue;
        if (layout_.color) fail_at_header("two columns could hold the colors", "");
        layout_.color = column;
      }
    }
    if (table_.coloring && !layout_.color) {
      table_.input.fail_at((layout_.header ? *layout_.header : body().front()).line,
                           fmt::format("found no column of colors; {}", table_.remedy("")));
    }
  }

  /// A lone cell above a header is plainly a title. Anything else might have been meant.
  void report_skipped_rows() const {
    Tally skipped;
    for (const Row& row : sample_.first(layout_.skipped_rows - (layout_.header ? 1 : 0))) {
      if (layout_.header && row.cells.size() == 1) continue;
      if (row.cells.size() == body_width() && recurs(row, body(), *ends_)) {
        fail_at_header(
            fmt::format("line {} looks like an edge, yet this header comes after it", row.line),
            "move the header up, or pass --header no");
      }
      skipped.add(row.line);
    }
    table_.input.warn(skipped, fmt::format("skipped {} above the table as a title",
                                           count_of(skipped.count, "line")));
  }

  std::size_t body_width() const { return layout_.header ? layout_.header->cells.size() : 0; }

  [[noreturn]] void fail_at_header(std::string_view cause, std::string_view advice) const {
    table_.input.fail_at(
        layout_.header->line,
        fmt::format("{} ({}); {}", cause, listed(*layout_.header), table_.remedy(advice)));
  }

  void warn_of_choice(EndColumns ends, std::string_view advice) const {
    const Row& header = *layout_.header;
    table_.input.warn_at(
        header.line, fmt::format("read the edges from the columns {} and {}; {}",
                                 quote(header.cells[ends.source]), quote(header.cells[ends.target]),
                                 table_.remedy(advice)));
  }

  const TableContext& table_;
  const ReadOptions& options_;
  Rows sample_;
  Layout layout_;
  std::optional<EndColumns> ends_;
};

}  // namespace

Layout guess_layout(const TableContext& table, std::span<const Row> sample) {
  return LayoutGuesser(table, sample).guess();
}

}  // namespace chromesh::topology
