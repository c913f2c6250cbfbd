#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "chromesh/topology/readers/table/rows.hpp"

namespace chromesh::topology {

/// The items of a list as a program prints it, without its brackets: "'a', (0, 1)" or "0 1".
std::vector<std::string> printed_items(std::string_view inside);

/// The keys and values of a dictionary as Python prints it, without its braces. None is empty.
std::vector<std::pair<std::string, std::string>> printed_entries(std::string_view inside);

/// Rows that a program has printed: each in brackets, one to a line or all within one more pair.
class PrintedRows {
 public:
  /// Nothing, and nothing is read, if `input` does not start that way.
  static std::optional<PrintedRows> open(TextInput& input);

  /// False at the end.
  bool next(Row& row);

 private:
  PrintedRows(TextInput& input, bool enclosed) : input_(&input), enclosed_(enclosed) {}

  /// Takes the next character that is no blank, separator or comment.
  char next_sign();

  TextInput* input_;
  bool enclosed_;
  bool inside_ = false;
};

}  // namespace chromesh::topology
