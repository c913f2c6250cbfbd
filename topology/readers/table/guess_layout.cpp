#include <fmt/format.h>

#include <algorithm>

#include "chromesh/topology/readers/readers.hpp"
#include "chromesh/topology/readers/table/count_lines.hpp"
#include "chromesh/topology/readers/table/evidence.hpp"
#include "chromesh/topology/readers/table/guesses.hpp"
#include "chromesh/topology/text.hpp"

namespace chromesh::topology {
namespace {

class LayoutGuesser {
 public:
  LayoutGuesser(const TableContext& table, Rows sample, Dialect dialect, bool underlined)
      : table_(table),
        options_(table.options),
        sample_(sample),
        dialect_(dialect),
        has_header_(options_.header.value_or(underlined)) {}

  Layout guess() {
    if (sample_.empty()) return layout_;
    if (options_.columns.empty() && !table_.coloring && is_matrix(sample_)) {
      table_.input.fail_at(sample_[0].line, matrix_refusal);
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
      if (ends_.source == ends_.target) table_.input.fail_at(0, "--columns names a column twice");
    } else {
      ends_ = layout_.header ? pick_under_headings() : pick_without_header();
    }
    layout_.source = ends_.source;
    layout_.target = ends_.target;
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
      if (has_sure_headings(sample_[i])) return take_header(i);
    }
    return false;
  }

  Belief belief_in_headings(std::size_t i) const {
    const Row& row = sample_[i];
    const Rows below = sample_.subspan(i + 1);
    if (const auto numbered = numbered_headings(row)) {
      const bool from_data_frame = !table_.coloring && (dialect_.delimiter != ' ' || row.quoted);
      return belief_in(*numbered, row, below, from_data_frame);
    }
    const auto sided = sided_headings(row);
    const auto heads_colors = [](const std::string& cell) {
      return is_color_key(heading_key(cell));
    };
    if (!sided || (table_.coloring && std::ranges::none_of(row.cells, heads_colors)))
      return Belief::none;
    return belief_in(*sided, row, below);
  }

  /// Titles of several words show by their width, if a header follows.
  std::size_t past_titles() const {
    std::size_t first = 0;
    while (is_lone_title(first)) ++first;
    for (std::size_t i = first + 1; i + 1 < sample_.size() && i < searched_rows(); ++i) {
      if (sample_[i - 1].cells.size() == sample_[i].cells.size()) continue;
      if (i == first + 1 && heads_numbers(sample_[i], sample_.subspan(i + 1), false)) return i;
      const auto narrower = [&](const Row& row) {
        return row.cells.size() < sample_[i].cells.size();
      };
      if (std::ranges::all_of(sample_.first(i), narrower) && belief_in_headings(i) == Belief::sure)
        return i;
    }
    return first;
  }

  void find_other_header() {
    const std::size_t i = past_titles();
    const Row& row = sample_[i];
    const Rows below = sample_.subspan(i + 1);
    Belief belief = belief_in_headings(i);
    if (has_header_ || heads_numbers(row, below, true) ||
        (row.cells[0].empty() && starts_with_row_numbers(below))) {
      belief = Belief::sure;
    } else if (belief == Belief::none &&
               ((!recurs(row, below, {}) && heads_numbers(row, below, false)) ||
                (!table_.coloring && stands_apart(row, below)))) {
      belief = Belief::likely;
    }
    // Numbers that head no columns are counts.
    const bool counts = std::ranges::all_of(row.cells, is_figure) && !below.empty() &&
                        row.cells.size() < below[0].cells.size() && !numbered_headings(row);
    if (belief == Belief::none || counts || has_worded_counts(row)) return;
    take_header(i);
    layout_.header_guessed = belief == Belief::likely;
    if (!layout_.header_guessed) return;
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

  /// The columns that no heading shows to be attributes, and that are not among `taken`.
  std::vector<std::size_t> open_columns(std::optional<EndColumns> taken = {}) const {
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < layout_.header->cells.size(); ++column) {
      if (taken && (column == taken->source || column == taken->target)) continue;
      if (!is_attribute_heading(layout_.header->cells[column])) columns.push_back(column);
    }
    return columns;
  }

  std::vector<std::size_t> of_text(std::vector<std::size_t> columns) const {
    std::erase_if(columns, [&](std::size_t column) {
      const auto has_attributes = [&](const Row& row) { return row.cell(column).starts_with('{'); };
      return is_numeric_column(body(), column) || std::ranges::all_of(body(), has_attributes);
    });
    return columns;
  }

  EndColumns pick_under_headings() const {
    const Row& header = *layout_.header;
    const auto sided = numbered_headings(header) ? std::nullopt : sided_headings(header);
    if (!sided || !sided->sure) {
      if (has_lone_heading(header) && (!sided || sided->subject >= Subject::unknown)) {
        fail_at_header("only one end of the edges has a known heading",
                       "name both with --columns A,B");
      }
      if (!sided) return pick_under_unknown_headings();
    }
    if (sided->tied)
      fail_at_header("two columns have the same heading", "pick by number with --columns");
    if (sided->lopsided)
      fail_at_header("only one side has a column for its device",
                     "name the ends with --columns A,B");
    const std::vector<std::size_t> others = open_columns(sided->ends);
    if (sided->subject == Subject::port && !others.empty()) {
      fail_at_header("found columns for two ports, but not for their devices",
                     "name the ends with --columns A,B");
    }
    const bool vague = sided->subject == Subject::side || sided->subject == Subject::unknown;
    // Beside two columns of names, numbers under `start` and `end` are hardly the ends.
    if (const auto names = of_text(others);
        vague && names.size() == 2 && !sided->accompanied &&
        is_numeric_column(body(), sided->ends.source) &&
        !heading_key(header.cells[sided->ends.source]).ends_with("id") &&
        header.cells[sided->ends.source].size() > 1) {
      return chosen({names[0], names[1]});
    }
    const bool doubtful = sided->rivalled || sided->subject == Subject::port ||
                          (vague && others.size() >= 2 && !sided->accompanied);
    return doubtful ? chosen(sided->ends) : sided->ends;
  }

  EndColumns pick_under_unknown_headings() const {
    const Row& header = *layout_.header;
    const std::vector<std::size_t> columns = open_columns();
    if (columns.empty() && !body().empty())
      fail_at_header("no heading is that of an end, so this looks like no table of edges",
                     "if it is one, name the ends with --columns A,B");
    if (header.cells.size() <= 2 ||
        std::ranges::all_of(body(), [](const Row& row) { return row.cells.size() <= 2; })) {
      return {};
    }
    if (columns.size() == 2) return {columns[0], columns[1]};
    const std::vector<std::size_t> names = of_text(columns);
    if (names.size() == 2) return chosen({names[0], names[1]});
    // Headings that say nothing leave the order of the columns, as if there were none.
    const bool in_order =
        columns.size() > 2 && (names.empty() || (names.size() == 1 && names[0] > columns[1]));
    if (!numbered_headings(header) || !in_order) {
      fail_at_header("cannot tell which columns hold the two ends of an edge",
                     "name them with --columns A,B");
    }
    return chosen({columns[0], columns[1]});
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
      const auto numbered = numbered_headings(*layout_.header);
      if (numbered && body_width() == numbered->first_column + 3 &&
          ends_.source == numbered->first_column) {
        layout_.color = numbered->first_column + 2;
      }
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
      if (row.cells.size() == body_width() && recurs(row, body(), ends_)) {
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

  EndColumns chosen(EndColumns ends) const {
    const Row& header = *layout_.header;
    table_.input.warn_at(
        header.line, fmt::format("read the edges from the columns {} and {}; {}",
                                 quote(header.cells[ends.source]), quote(header.cells[ends.target]),
                                 table_.remedy("pick others with --columns")));
    return ends;
  }

  const TableContext& table_;
  const ReadOptions& options_;
  Rows sample_;
  Dialect dialect_;
  /// An option, or a rule under the first row, says so.
  bool has_header_;
  Layout layout_;
  EndColumns ends_;
};

}  // namespace

Layout guess_layout(const TableContext& table, Rows sample, Dialect dialect, bool underlined) {
  return LayoutGuesser(table, sample, dialect, underlined).guess();
}

}  // namespace chromesh::topology
