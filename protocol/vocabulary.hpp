#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace chromesh {

/// How the records on a link are laid out. A trace keeps it, and so can be decoded without the
/// program that wrote it.
struct Vocabulary {
  struct Field {
    std::string name;
    /// One width for a number or a list of numbers; several for a list of structs.
    std::vector<unsigned> widths;
    bool is_list = false;
    unsigned length_width = 0;

    friend bool operator==(const Field&, const Field&) = default;
  };

  struct Record {
    std::uint64_t tag = 0;
    std::string name;
    std::vector<Field> fields;

    friend bool operator==(const Record&, const Record&) = default;
  };

  unsigned tag_width = 0;
  /// Empty if the messages are not streams of records.
  std::vector<Record> records;

  friend bool operator==(const Vocabulary&, const Vocabulary&) = default;
};

}  // namespace chromesh
