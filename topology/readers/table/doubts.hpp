#pragma once

#include <string>

#include "chromesh/topology/readers/table/evidence.hpp"
#include "chromesh/topology/readers/table/guesses.hpp"

namespace chromesh::topology {

/// Watches a table without a header for signs that it was meant otherwise than it is read. It
/// advises an option only if the sample shows that the option could be right.
class Doubts {
 public:
  /// `sample` must have a row, and outlive this. `connectors` says that dashes join its ends.
  Doubts(const TableContext& table, const Layout& layout, Dialect dialect, Rows sample,
         bool connectors);

  /// `counts_above` says that the first line may be one of counts.
  void see(const Row& row, bool counts_above);
  void report() const;

  /// The end of the message for a row of one cell.
  std::string advice_on_lone_name(const Row& row, bool counts_above) const;

 private:
  bool has_more_names(const Row& row) const;
  void watch_for_vertex_list(const Row& row);
  [[noreturn]] void fail_ragged(bool counts_above) const;
  bool first_could_be_header() const;

  const TableContext& table_;
  EndColumns ends_;
  WantedColumns wanted_;
  Dialect dialect_;
  Rows sample_;
  bool connectors_;
  std::uint64_t rows_ = 0;
  std::size_t width_ = 0;
  bool source_recurs_ = false;
  bool target_recurs_ = false;
  bool ragged_ = false;
  Tally more_names_;
  /// How many of the first rows have the next number and then a label.
  std::uint64_t listed_vertices_ = 0;
  std::uint64_t last_listed_ = 0;
};

}  // namespace chromesh::topology
