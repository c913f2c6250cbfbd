#include "chromesh/coordinator/tools/trace/records.hpp"

#include <algorithm>

#include "chromesh/node/program/record.hpp"

namespace chromesh::coordinator {
namespace {

/// Items of no width take no bits, so only this keeps a damaged length from listing them for ever.
constexpr std::uint64_t longest_list = std::uint64_t{1} << 24;

std::uint64_t read_number(FieldReader& reader, unsigned width) {
  std::uint64_t value = 0;
  reader({}, value, width);
  return value;
}

std::string read_item(FieldReader& reader, const std::vector<unsigned>& widths) {
  std::string text;
  for (const unsigned width : widths) {
    text += (text.empty() ? "" : ",") + std::to_string(read_number(reader, width));
  }
  return widths.size() == 1 ? text : '[' + text + ']';
}

std::string read_field(FieldReader& reader, const Vocabulary::Field& field) {
  if (!field.is_list) return read_item(reader, field.widths);
  std::string text;
  for (std::uint64_t left = std::min(read_number(reader, field.length_width), longest_list);
       left > 0 && !reader.cut_short(); --left) {
    text += (text.empty() ? "" : ",") + read_item(reader, field.widths);
  }
  return '[' + text + ']';
}

}  // namespace

std::size_t decode_records(const Vocabulary& vocabulary, const Bits& stream, std::size_t offset,
                           std::vector<DecodedRecord>& records) {
  while (offset < stream.size()) {
    FieldReader reader(stream, offset);
    const std::uint64_t tag = read_number(reader, vocabulary.tag_width);
    if (reader.cut_short()) break;
    const auto layout = std::ranges::find(vocabulary.records, tag, &Vocabulary::Record::tag);
    if (layout == vocabulary.records.end()) {
      records.push_back({"unknown", {{"tag", std::to_string(tag)}}});
      return stream.size();
    }
    DecodedRecord record{layout->name, {}};
    for (const Vocabulary::Field& field : layout->fields) {
      record.fields.emplace_back(field.name, read_field(reader, field));
    }
    if (reader.cut_short() || reader.offset() == offset) break;
    records.push_back(std::move(record));
    offset = reader.offset();
  }
  return offset;
}

}  // namespace chromesh::coordinator
