// What people, and data frames, call the columns of a table of edges.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "chromesh/topology/readers/table/heading_words.hpp"
#include "chromesh/topology/readers/table/rows.hpp"

namespace chromesh::topology {

struct EndColumns {
  std::size_t source = 0;
  std::size_t target = 1;
};

/// The likeliest two cells of a row to head the ends, of those that differ by a side.
struct SidedHeadings {
  EndColumns ends;
  Subject subject = Subject::unknown;
  /// Where the side stands among the words of the target's heading.
  std::size_t side_word = 0;
  /// The row has headings that no one would give to vertices, such as source and target. Others,
  /// such as switch_a and switch_b, may as well be an edge.
  bool sure = false;
  /// Another column has one of these two headings.
  bool tied = false;
  /// Two other columns could well be the ends.
  bool rivalled = false;
  /// Two other columns differ by a side too, if only those of ports.
  bool accompanied = false;
  /// These are no devices, and only one side has a column for its device.
  bool lopsided = false;
};

/// In lower case, and with nothing but its letters and digits.
std::string heading_key(std::string_view cell);

std::optional<SidedHeadings> sided_headings(const Row& row);
bool has_sure_headings(const Row& row);

/// Whether just one of the two ends has a sure heading.
bool has_lone_heading(const Row& row);

/// Headings that only number the columns: 0,1 or V1,V2 or _c0,_c1. Row numbers may come first.
struct NumberedHeadings {
  std::size_t first_column = 0;
  /// What stands before each number.
  std::string prefix;
  std::size_t first_number = 0;

  /// Whether they are 0,1 and so on, as pandas writes them.
  bool bare_from_zero() const { return prefix.empty() && first_number == 0; }
};

std::optional<NumberedHeadings> numbered_headings(const Row& row);

/// Whether the heading is that of a weight, a row number or the like, and so not of an end.
bool is_attribute_heading(std::string_view cell);

}  // namespace chromesh::topology
