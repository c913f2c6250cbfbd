// Edge lists, CSV and TSV: one reader, since people give any of them any of the others' names.
#include <fmt/format.h>

#include <algorithm>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/readers/readers.hpp"
#include "chromesh/topology/readers/table/count_lines.hpp"
#include "chromesh/topology/readers/table/doubts.hpp"
#include "chromesh/topology/readers/table/misfits.hpp"
#include "chromesh/topology/readers/table/printed_rows.hpp"
#include "chromesh/topology/readers/table/punctuation.hpp"
#include "chromesh/topology/readers/table/wanted_columns.hpp"

namespace chromesh::topology {
namespace {

bool is_placeholder(std::string_view name) {
  return !is_digit(name[0]) && name.size() <= 7 &&
         is_one_of(name, "NaN NULL N/A n/a #N/A #REF! #NAME? #VALUE! #DIV/0!");
}

/// KONECT's files say what they are in a first line such as "% bip unweighted".
std::string konect_kind(std::string_view head) {
  head = trim(head.substr(0, head.find('\n')));
  if (!head.starts_with('%')) return "";
  head.remove_prefix(1);
  const std::string kind = lowercase(take_word(head));
  return is_one_of(kind, "sym asym bip") ? kind : "";
}

class TableReader {
 public:
  TableReader(const TableContext& table, Sink& sink, Format format)
      : table_(table),
        sink_(sink),
        picker_(sink.attribute_picker()),
        konect_(konect_kind(table.input.head())),
        printed_(PrintedRows::open(table.input)),
        dialect_(printed_ ? Dialect{} : guess_dialect(table, format)) {}

  void read() {
    read_sample();
    if (sample_.empty()) table_.input.warn_at(0, "found nothing but comments and blank lines");
    const bool underlined = !table_.coloring && remove_rules(sample_);
    const Punctuation punctuation(table_, dialect_, sample_);
    for (Row& row : sample_) punctuation.strip(row);
    layout_ = guess_layout(table_, sample_, dialect_, underlined);
    guarded_ = table_.coloring || (layout_.header && is_own_header(*layout_.header));
    if (konect_ == "bip") {
      table_.input.warn_at(1,
                           "each side of this bipartite graph is numbered from 1, so the "
                           "vertices are named L1, L2, ... and R1, R2, ...");
    }

    Rows body = Rows(sample_).subspan(layout_.skipped_rows);
    if (!layout_.header && konect_.empty() && !body.empty()) {
      counts_ = CountLines::open(table_, dialect_, body);
      doubts_.emplace(table_, layout_, dialect_, body, punctuation.has_connectors());
      body = body.subspan(counts_ ? counts_->rows().size() : 0);
      if (table_.options.columns.empty() && !table_.coloring)
        refuse_misfits(table_.input, body, layout_);
    }
    if (picker_ != nullptr) note_columns(*picker_, layout_, body);
    for (const Row& row : body) add(row);
    for (Row row; next(row); add(row)) punctuation.strip(row);

    const bool counted = counts_ && counts_->settle(sink_);
    if (counts_) release_counts(counted);
    if (doubts_ && !counted) doubts_->report();
    table_.input.warn(endless_,
                      fmt::format("skipped {} without two ends", count_of(endless_.count, "row")));
    table_.input.warn(placeholders_, fmt::format("in {}, an end such as NaN or #N/A may stand for "
                                                 "a missing value, but was read as a name",
                                                 count_of(placeholders_.count, "row")));
    table_.input.warn(repeated_headers_,
                      "skipped " + count_of(repeated_headers_.count, "repeated header"));
    table_.input.warn(
        hashed_,
        fmt::format("read {} starting with # as data; a comment in CSV has a space after its #",
                    count_of(hashed_.count, "row")));
  }

 private:
  static bool is_own_header(const Row& row) {
    return row.cells == std::vector<std::string>{"source", "target", "color"} ||
           row.cells == std::vector<std::string>{"slot", "source", "target"};
  }

  bool next(Row& row) {
    return printed_ ? printed_->next(row) : next_row(table_.input, dialect_, row);
  }

  void read_sample() {
    std::size_t held_bytes = 0;
    for (Row row; sample_.size() < sampled_rows &&
                  (held_bytes < 4 * chunk_bytes || sample_.size() < 4) && next(row);) {
      for (const std::string& cell : row.cells) held_bytes += sizeof(std::string) + cell.size();
      sample_.push_back(row);
    }
  }

  /// Passes on the edges that waited, after the first lines if those were no counts.
  void release_counts(bool counted) {
    std::optional<CountLines> counts;
    counts.swap(counts_);
    if (!counts) return;
    if (!counted) {
      for (const Row& row : counts->rows()) add(row);
    }
    counts->release(sink_);
  }

  /// Takes off the ' that keeps a spreadsheet from reading a name as a formula.
  std::string_view name_at(const Row& row, std::size_t column) const {
    const std::string_view cell = row.cell(column);
    if (cell.empty()) {
      const std::string advice = row.cells.size() == 1 && doubts_ && !table_.coloring
                                     ? doubts_->advice_on_lone_name(row, counts_.has_value())
                                     : "";
      table_.input.fail_at(
          row.line,
          fmt::format("an edge needs two names, and column {} is empty{}", column + 1, advice));
    }
    const bool guard = guarded_ && cell.size() > 1 && cell[0] == '\'' &&
                       std::string_view("=+-@'").find(cell[1]) != std::string_view::npos;
    return cell.substr(guard ? 1 : 0);
  }

  /// A row of units or of totals.
  bool is_no_edge(const Row& row) const {
    const std::string_view source = row.cell(layout_.source);
    const std::string_view target = row.cell(layout_.target);
    if (!source.empty() && !target.empty()) return false;
    const std::string_view only = source.empty() ? target : source;
    return only.empty() || is_one_of(heading_key(only), "total totals sum grandtotal");
  }

  void check_width(const Row& row) const {
    const std::size_t width = layout_.header ? layout_.header->width : 3;
    if (row.cells.size() <= width || row.cells[width].starts_with('{')) return;
    if (!table_.coloring && (!layout_.header || !table_.options.columns.empty())) return;
    table_.input.fail_at(row.line, fmt::format("{} columns where {} were expected; a name that "
                                               "contains the separator needs quotes",
                                               row.cells.size(), width));
  }

  /// The sample may have been too short to show that the first row is an edge.
  void check_header(const EdgeRecord& edge) const {
    if (!layout_.header || !layout_.header_guessed || edge.line <= sample_.back().line) return;
    for (const std::string_view end : {edge.source, edge.target}) {
      if (end != layout_.header->cell(layout_.source) &&
          end != layout_.header->cell(layout_.target))
        continue;
      table_.input.fail_at(
          layout_.header->line,
          fmt::format("this looks like a header, yet {} is a vertex on line {}; {}", quote(end),
                      edge.line, table_.remedy("pass --header yes or no")));
    }
  }

  void add(const Row& row) {
    if (layout_.header && row.cells == layout_.header->cells && !numbered_headings(row) &&
        sided_headings(row) && row.cell(layout_.source).size() > 1) {
      repeated_headers_.add(row.line);
      return;
    }
    if (layout_.header && is_no_edge(row)) {
      endless_.add(row.line);
      return;
    }
    check_width(row);
    EdgeRecord edge{row.line, name_at(row, layout_.source), name_at(row, layout_.target)};
    if (layout_.color) edge.color = row.cell(*layout_.color);
    const EdgeFacts facts =
        picker_ != nullptr ? facts_in_row(*picker_, layout_, dialect_, row) : EdgeFacts();
    edge.facts = facts;
    check_header(edge);
    if (doubts_) doubts_->see(row, counts_.has_value());
    if (!guarded_ && row.cells[0].starts_with('#')) hashed_.add(row.line);
    if (is_placeholder(edge.source) || is_placeholder(edge.target)) placeholders_.add(row.line);
    if (konect_ == "bip") {
      sink_.edge(
          {row.line, fmt::format("L{}", edge.source), fmt::format("R{}", edge.target), {}, facts});
    } else if (!counts_) {
      sink_.edge(edge);
    } else if (!counts_->hold(edge)) {
      release_counts(false);
    }
  }

  const TableContext& table_;
  Sink& sink_;
  AttributePicker* picker_;
  std::string konect_;
  std::optional<PrintedRows> printed_;
  Dialect dialect_;
  std::vector<Row> sample_;
  bool guarded_ = false;
  Layout layout_;
  /// Set while the first lines may yet prove to be counts.
  std::optional<CountLines> counts_;
  std::optional<Doubts> doubts_;
  Tally repeated_headers_;
  Tally hashed_;
  Tally endless_;
  Tally placeholders_;
};

}  // namespace

void read_table(TextInput& input, Sink& sink, Format format, const ReadOptions& options) {
  if (!options.columns.empty() && options.columns.size() != 2) {
    throw InputError("--columns takes two columns, as in from,to or 2,3");
  }
  const TableContext table{input, options, sink.wants_colors()};
  TableReader(table, sink, format).read();
}

}  // namespace chromesh::topology
