#include <fmt/format.h>

#include <algorithm>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/readers/readers.hpp"
#include "chromesh/topology/readers/table/count_lines.hpp"
#include "chromesh/topology/readers/table/evidence.hpp"
#include "chromesh/topology/readers/table/guesses.hpp"
#include "chromesh/topology/readers/table/pick_ends.hpp"
#include "chromesh/topology/readers/table/wanted_columns.hpp"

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
    if (options_.header != false && !find_named_header() && !find_sure_header() &&
        !find_wanted_header())
      find_other_header();
    if (layout_.header) {
      shift_past_row_names();
    } else {
      while (options_.header != false && is_lone_title(layout_.skipped_rows))
        ++layout_.skipped_rows;
    }
    layout_.wanted = find_wanted_columns(table_, layout_.header);
    ends_ = pick_ends(table_, layout_.header, body(), layout_.wanted);
    layout_.source = ends_.source;
    layout_.target = ends_.target;
    find_color_column();
    find_weight_column(table_, layout_);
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

  bool find_wanted_header() {
    for (std::size_t i = 0; i < searched_rows() && !options_.edge_attributes.empty(); ++i) {
      if (heads_wanted_column(table_, sample_[i], sample_.subspan(i + 1))) return take_header(i);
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
        if (layout_.color)
          fail_at_header(table_, *layout_.header, "two columns could hold the colors", "");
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
            table_, *layout_.header,
            fmt::format("line {} looks like an edge, yet this header comes after it", row.line),
            "move the header up, or pass --header no");
      }
      skipped.add(row.line);
    }
    table_.input.warn(skipped, fmt::format("skipped {} above the table as a title",
                                           count_of(skipped.count, "line")));
  }

  std::size_t body_width() const { return layout_.header ? layout_.header->cells.size() : 0; }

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
