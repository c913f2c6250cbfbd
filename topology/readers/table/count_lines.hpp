#pragma once

#include <deque>
#include <optional>
#include <string>
#include <unordered_set>
#include <vector>

#include "chromesh/topology/readers/readers.hpp"
#include "chromesh/topology/readers/table/evidence.hpp"
#include "chromesh/topology/readers/table/guesses.hpp"

namespace chromesh::topology {

/// Whether the row spells out counts, as "n=5 m=4" does.
bool has_worded_counts(const Row& row);

/// First lines that may give the numbers of vertices and edges. Only the whole file can bear that
/// out, so its edges wait here until it has, or until one of them refutes it.
class CountLines {
 public:
  /// Nothing if `body`, which must outlive the result, does not start with such lines.
  static std::optional<CountLines> open(const TableContext& table, Dialect dialect, Rows body);

  Rows rows() const { return rows_; }

  /// False once the lines cannot be counts.
  bool hold(const EdgeRecord& edge);

  /// At the end of the file: whether they are counts, and if so declares the vertices that they
  /// count. Refuses lines that can be nothing else, and are wrong.
  bool settle(Sink& sink) const;

  void release(Sink& sink);

 private:
  explicit CountLines(const TableContext& table) : table_(&table) {}

  void see_end(std::string_view name);
  bool fits(std::uint64_t vertices) const;
  /// Whether the last vertex has an edge.
  bool fills(std::uint64_t vertices) const;
  std::optional<std::uint64_t> counted_vertices() const;
  bool is_convincing(std::uint64_t vertices) const;

  const TableContext* table_;
  Rows rows_;
  std::vector<std::uint64_t> numbers_;
  /// The line has the shape of the edges below it.
  bool like_an_edge_ = false;
  bool could_be_edges_ = false;
  bool by_blanks_ = false;
  /// Words say which number is which.
  bool worded_ = false;

  /// The names of the ends, each followed by a zero byte.
  std::deque<char> held_;
  std::deque<Line> lines_;
  /// For each edge, if any attribute is wanted.
  std::deque<EdgeFacts> facts_;
  bool numbered_ = false;
  bool has_zero_ = false;
  /// Every edge so far names its lower end first, or its higher one.
  bool ascending_ = true;
  bool descending_ = true;
  std::uint64_t highest_ = 0;
  /// Of vertices that are not numbered.
  std::unordered_set<std::string> names_;
};

}  // namespace chromesh::topology
