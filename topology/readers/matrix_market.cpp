#include <fmt/format.h>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/readers/numbered.hpp"

namespace chromesh::topology {
namespace {

/// A square matrix's rows and columns are the same vertices; another's are a bipartite graph's.
class Matrix {
 public:
  Matrix(TextInput& input, Sink& sink, std::uint64_t rows, std::uint64_t columns)
      : input_(input),
        sink_(sink),
        row_count_(rows),
        column_count_(columns),
        rows_(input, rows, 1, rows == columns ? "" : "r"),
        columns_(input, columns, 1, rows == columns ? "" : "c") {
    if (rows == columns) return;
    check_vertex_count(input, rows + columns);
    input.warn_at(input.line(),
                  "the matrix is not square, so it is read as a bipartite graph of "
                  "rows r1, r2, ... and columns c1, c2, ...");
  }

  void read_coordinates(std::uint64_t entries) {
    check_edge_count(input_, entries);
    for (std::uint64_t i = 0; i < entries; ++i) {
      std::string_view line = next_entry();
      const std::uint64_t row = rows_.take(line);
      const std::uint64_t column = columns_.take(line);
      add(row, column, line);
    }
  }

  /// Column by column; from `first_diagonal` down if only a triangle is stored.
  void read_array(std::optional<std::uint64_t> first_diagonal) {
    for (std::uint64_t column = 1; column <= column_count_; ++column) {
      for (auto row = first_diagonal ? column + *first_diagonal : 1; row <= row_count_; ++row) {
        bool zero = true;
        const std::string_view entry = next_entry();
        for (std::string_view line = entry; !line.empty();) {
          const std::string_view word = take_word(line);
          const auto value = parse_number(word);
          if (!value) input_.fail(fmt::format("expected a number, found {}", quote(word)));
          zero = zero && *value == 0;
        }
        if (!zero) add(row, column, entry);
      }
    }
  }

  void finish() {
    if (next_content(input_, "%")) input_.fail("more entries than the size line promises");
    rows_.declare_all(sink_);
    if (row_count_ != column_count_) columns_.declare_all(sink_);
  }

 private:
  std::string_view next_entry() {
    const auto line = next_content(input_, "%");
    if (!line) input_.fail("the file ends before all the entries that its size line promises");
    return *line;
  }

  void add(std::uint64_t row, std::uint64_t column, std::string_view value) {
    pass_weighted_edge(sink_, {input_.line(), rows_.name(row), columns_.name(column)}, value);
  }

  TextInput& input_;
  Sink& sink_;
  std::uint64_t row_count_;
  std::uint64_t column_count_;
  NumberedVertices rows_;
  NumberedVertices columns_;
};

}  // namespace

void read_matrix_market(TextInput& input, Sink& sink) {
  const std::string_view head = trim(input.head());
  std::string banner = lowercase(head.substr(0, head.find('\n')));
  if (banner.find("matrixmarket") == std::string::npos) banner.clear();
  const auto says = [&](std::string_view word) { return banner.find(word) != std::string::npos; };

  std::string_view sizes = next_content(input, "%").value_or("");
  const std::uint64_t rows = take_count(input, sizes, "the number of rows of a matrix");
  Matrix matrix(input, sink, rows, take_count(input, sizes, "the number of columns"));
  if (!says("array")) {
    matrix.read_coordinates(take_count(input, sizes, "the number of entries"));
  } else if (says("symmetric") || says("hermitian")) {
    matrix.read_array(says("skew") ? 1 : 0);
  } else {
    matrix.read_array(std::nullopt);
  }
  matrix.finish();
}

}  // namespace chromesh::topology
