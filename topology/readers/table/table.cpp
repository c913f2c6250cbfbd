// Edge lists, CSV and TSV: one reader, since people give any of them any of the others' names.
#include <fmt/format.h>

#include <algorithm>

#include "chromesh/topology/readers/readers.hpp"
#include "chromesh/topology/readers/table/guesses.hpp"
#include "chromesh/topology/readers/table/headings.hpp"
#include "chromesh/topology/text.hpp"

namespace chromesh::topology {
namespace {

std::vector<Row> read_sample(TextInput& input, Dialect dialect) {
  std::vector<Row> sample;
  std::size_t held_bytes = 0;
  for (Row row; sample.size() < sampled_rows && held_bytes < 4 * chunk_bytes &&
                next_row(input, dialect, row);) {
    for (const std::string& cell : row.cells) held_bytes += sizeof(std::string) + cell.size();
    sample.push_back(row);
  }
  return sample;
}

bool is_filled(const std::string& cell) { return !cell.empty(); }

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

/// Watches a table without a header for signs that it was meant otherwise than it is read.
class Doubts {
 public:
  Doubts(const TableContext& table, const Layout& layout) : table_(table), layout_(layout) {}

  void see(const Row& row) {
    if (rows_++ == 0) {
      first_ = row;
      stated_vertices_ = row.cells.size() == 2 ? parse_count(row.cell(0)) : std::nullopt;
    } else {
      for (const std::string_view end : {row.cell(layout_.source), row.cell(layout_.target)}) {
        first_recurs_ = first_recurs_ || end == first_.cell(layout_.source) ||
                        end == first_.cell(layout_.target);
        if (stated_vertices_ && parse_count(end).value_or(UINT64_MAX) > *stated_vertices_) {
          stated_vertices_.reset();
        }
      }
    }
    if (!table_.options.columns.empty() || table_.coloring) return;
    ragged_ = ragged_ || row.width != first_.width;
    if (has_more_names(row)) more_names_.add(row.line);
    if (ragged_ && more_names_.count > 0) {
      table_.input.fail_at(more_names_.first_line,
                           "more than two names on a line: pass --format adjlist if they are a "
                           "vertex and its neighbors, or --columns 1,2 to ignore the rest; a name "
                           "that contains the separator needs quotes");
    }
  }

  void report() const {
    table_.input.warn(more_names_,
                      "read the first two columns as the edges and ignored the rest; "
                      "--columns picks columns, and --format adjlist reads neighbors");
    if (table_.options.header || table_.coloring || rows_ < 2) return;
    if (stated_vertices_ && parse_count(first_.cell(1)) == rows_ - 1) {
      warn_of_first_row("could be the numbers of vertices and edges");
    } else if (!first_recurs_ && (possible_headings(first_) || (rows_ > 2 && is_words(first_)))) {
      warn_of_first_row("could be a header, since these names occur nowhere else");
    }
  }

 private:
  /// A number beside names that are not numbers is a weight, and so is any fraction.
  bool has_more_names(const Row& row) const {
    if (row.cell(layout_.target + 1).starts_with('{')) return false;
    const auto rest = row.cells.begin() + static_cast<std::ptrdiff_t>(layout_.target) + 1;
    return std::any_of(rest, row.cells.end(), [&](const std::string& cell) {
      if (cell.empty() || cell.starts_with('{')) return false;
      return !is_figure(cell) || (parse_count(cell) && parse_count(row.cells[layout_.target]));
    });
  }

  bool is_words(const Row& row) const {
    const auto is_word = [](std::string_view cell) {
      return cell.size() > 1 && !is_digit(cell[0]) &&
             std::ranges::count_if(cell, is_digit) <= (cell.size() > 4 ? 1 : 0);
    };
    return is_word(row.cell(layout_.source)) && is_word(row.cell(layout_.target)) &&
           std::ranges::none_of(row.cells, is_figure);
  }

  void warn_of_first_row(std::string_view doubt) const {
    table_.input.warn_at(
        first_.line,
        fmt::format("read {} -- {} as an edge, but it {}; pass --header yes or no",
                    quote(first_.cell(layout_.source)), quote(first_.cell(layout_.target)), doubt));
  }

  const TableContext& table_;
  const Layout& layout_;
  std::uint64_t rows_ = 0;
  Row first_;
  bool first_recurs_ = false;
  std::optional<std::uint64_t> stated_vertices_;
  bool ragged_ = false;
  Tally more_names_;
};

class TableReader {
 public:
  TableReader(const TableContext& table, Sink& sink, Format format)
      : table_(table),
        sink_(sink),
        konect_(konect_kind(table.input.head())),
        dialect_(guess_dialect(table, format)) {}

  void read() {
    std::vector<Row> sample = read_sample(table_.input, dialect_);
    if (sample.empty()) table_.input.warn_at(0, "found nothing but comments and blank lines");
    aligned_ = dialect_.loose && dialect_.delimiter == '\t' &&
               std::ranges::all_of(sample, [](const Row& row) {
                 return std::ranges::count_if(row.cells, is_filled) == 2;
               });
    for (Row& row : sample) close_gaps(row);
    layout_ = guess_layout(table_, sample);
    guarded_ = table_.coloring || (layout_.header && is_own_header(*layout_.header));
    if (konect_ == "bip") {
      table_.input.warn_at(1,
                           "each side of this bipartite graph is numbered from 1, so the "
                           "vertices are named L1, L2, ... and R1, R2, ...");
    }

    for (const Row& row : std::span(sample).subspan(layout_.skipped_rows)) add(row);
    for (Row row; next_row(table_.input, dialect_, row); add(row)) close_gaps(row);

    doubts_.report();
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

  /// Removes what merely stands between the ends: an arrow, or the gaps of aligned columns.
  void close_gaps(Row& row) const {
    if (aligned_) {
      std::erase(row.cells, "");
    } else if (dialect_.delimiter == ' ' && row.cells.size() >= 3 &&
               is_one_of(row.cells[1], "-- -> <->")) {
      row.cells.erase(row.cells.begin() + 1);
    } else {
      return;
    }
    row.width = row.cells.size();
  }

  /// Takes off the ' that keeps a spreadsheet from reading a name as a formula.
  std::string_view name_at(const Row& row, std::size_t column) const {
    const std::string_view cell = row.cell(column);
    if (cell.empty()) {
      table_.input.fail_at(
          row.line, fmt::format("an edge needs two names, and column {} is empty{}", column + 1,
                                row.cells.size() > 1 || table_.coloring
                                    ? ""
                                    : "; see --delimiter, or --format adjlist for lone vertices"));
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

  void add(const Row& row) {
    if (layout_.header && row.cells == layout_.header->cells && sure_headings(row)) {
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
    if (!layout_.header && konect_.empty()) doubts_.see(row);
    if (!guarded_ && row.cells[0].starts_with('#')) hashed_.add(row.line);
    if (is_placeholder(edge.source) || is_placeholder(edge.target)) placeholders_.add(row.line);
    if (konect_ == "bip") {
      sink_.edge({row.line, fmt::format("L{}", edge.source), fmt::format("R{}", edge.target)});
    } else {
      sink_.edge(edge);
    }
  }

  const TableContext& table_;
  Sink& sink_;
  std::string konect_;
  Dialect dialect_;
  /// Whether runs of tabs line up two columns, and do not enclose empty cells.
  bool aligned_ = false;
  bool guarded_ = false;
  Layout layout_;
  Doubts doubts_{table_, layout_};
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
