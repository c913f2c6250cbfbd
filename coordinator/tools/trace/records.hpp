#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "chromesh/protocol/bits.hpp"
#include "chromesh/protocol/vocabulary.hpp"

namespace chromesh::coordinator {

struct DecodedRecord {
  std::string name;
  /// Each field's name, and its value as JSON: a number, or a list of numbers or of lists.
  std::vector<std::pair<std::string, std::string>> fields;
};

/// Appends the whole records in `stream` from `offset` on, and returns the offset of their end.
std::size_t decode_records(const Vocabulary& vocabulary, const Bits& stream, std::size_t offset,
                           std::vector<DecodedRecord>& records);

}  // namespace chromesh::coordinator
