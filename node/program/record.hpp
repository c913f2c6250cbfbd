// Records: structs that list their fields and widths once. Encoder, decoder and size follow.
//
//   struct Token {
//     static constexpr unsigned tag = 0;
//     VertexId origin{};
//     void fields(auto& field, const Widths& widths) { field("origin", origin, widths.vertex); }
//   };
//
// `Widths` is any struct of the program's own with a member `tag`, the width of tags.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "chromesh/protocol/bits.hpp"
#include "chromesh/protocol/vocabulary.hpp"

namespace chromesh {

/// What a trace calls a field.
using FieldName = const char*;

/// Appends fields to a string of bits.
class FieldWriter {
 public:
  explicit FieldWriter(Bits& bits) : bits_(bits) {}

  template <class Value>
  [[gnu::always_inline]] void operator()(FieldName /*name*/, const Value& value, unsigned width) {
    bits_.append(static_cast<std::uint64_t>(value), width);
  }

  /// A length, then that many items.
  template <class List>
  void list(FieldName /*name*/, const List& items, unsigned length_width, unsigned item_width) {
    bits_.append(items.size(), length_width);
    for (const auto& item : items) (*this)({}, item, item_width);
  }

  /// A length, then that many items that have `fields` of their own, all of them numbers.
  template <class List, class Widths>
  void structs(FieldName /*name*/, List& items, unsigned length_width, const Widths& widths) {
    bits_.append(items.size(), length_width);
    for (auto& item : items) item.fields(*this, widths);
  }

 private:
  Bits& bits_;
};

/// Takes fields off a string of bits that may end in the middle of a record.
class FieldReader {
 public:
  FieldReader(const Bits& bits, std::size_t offset) : bits_(bits), offset_(offset) {}

  template <class Value>
  void operator()(FieldName /*name*/, Value& value, unsigned width) {
    cut_short_ = cut_short_ || offset_ + width > bits_.size();
    if (cut_short_) return;
    value = static_cast<Value>(bits_.read(offset_, width));
    offset_ += width;
  }

  template <class List>
  void list(FieldName /*name*/, List& items, unsigned length_width, unsigned item_width) {
    std::size_t length = 0;
    (*this)({}, length, length_width);
    cut_short_ = cut_short_ || offset_ + length * item_width > bits_.size();
    if (cut_short_) return;
    items.resize(length);
    for (auto& item : items) (*this)({}, item, item_width);
  }

  template <class List, class Widths>
  void structs(FieldName /*name*/, List& items, unsigned length_width, const Widths& widths) {
    std::size_t length = 0;
    (*this)({}, length, length_width);
    while (items.size() < length && !cut_short_) items.emplace_back().fields(*this, widths);
  }

  std::size_t offset() const { return offset_; }
  bool cut_short() const { return cut_short_; }

 private:
  const Bits& bits_;
  std::size_t offset_;
  bool cut_short_ = false;
};

/// Adds up the widths of fields, with every list taken to hold `list_length` items.
struct FieldCounter {
  std::size_t list_length = 0;
  std::size_t bits = 0;

  void operator()(FieldName /*name*/, const auto& /*value*/, unsigned width) { bits += width; }
  void list(FieldName /*name*/, const auto& /*items*/, unsigned length_width, unsigned item_width) {
    bits += length_width + list_length * item_width;
  }
  template <class List>
  void structs(FieldName /*name*/, const List& /*items*/, unsigned length_width,
               const auto& widths) {
    FieldCounter item{list_length};
    typename List::value_type{}.fields(item, widths);
    bits += length_width + list_length * item.bits;
  }
};

/// Lists the names and widths of fields.
struct FieldLister {
  std::vector<Vocabulary::Field> fields;

  void operator()(FieldName name, const auto& /*value*/, unsigned width) {
    fields.push_back({name, {width}});
  }
  void list(FieldName name, const auto& /*items*/, unsigned length_width, unsigned item_width) {
    fields.push_back({name, {item_width}, true, length_width});
  }
  template <class List>
  void structs(FieldName name, const List& /*items*/, unsigned length_width, const auto& widths) {
    FieldLister item;
    typename List::value_type{}.fields(item, widths);
    fields.push_back({name, {}, true, length_width});
    for (const auto& member : item.fields) fields.back().widths.push_back(member.widths[0]);
  }
};

/// For Algorithm::vocabulary(). `names` has the name of each record at the place of its tag.
template <class... Records, class Widths>
Vocabulary vocabulary_of(const Widths& widths, std::span<const char* const> names) {
  const auto describe = [&]<class Record>(Record record) {
    FieldLister lister;
    record.fields(lister, widths);
    const auto tag = static_cast<std::size_t>(Record::tag);
    return Vocabulary::Record{tag, tag < names.size() ? names[tag] : "?", std::move(lister.fields)};
  };
  return {widths.tag, {describe(Records{})...}};
}

template <class Record, class Widths>
void encode(Record& record, const Widths& widths, Bits& bits) {
  FieldWriter writer(bits);
  writer({}, Record::tag, widths.tag);
  record.fields(writer, widths);
}

/// The size of a record, tag included, when each of its lists has `list_length` items.
template <class Record, class Widths>
std::size_t record_bits(const Widths& widths, std::size_t list_length = 0) {
  FieldCounter counter{list_length, widths.tag};
  Record{}.fields(counter, widths);
  return counter.bits;
}

/// Passes each whole record in `bits` to `handle`, and returns the offset at which they end.
/// A tag that is none of `Records` ends the stream, since nothing after it can be delimited.
template <class... Records, class Widths, class Handler>
std::size_t decode_all(const Bits& bits, std::size_t offset, const Widths& widths,
                       Handler&& handle) {
  while (offset < bits.size()) {
    FieldReader reader(bits, offset);
    std::uint64_t tag = 0;
    reader({}, tag, widths.tag);
    if (reader.cut_short()) break;
    const auto decode = [&]<class Record>(Record record) {
      record.fields(reader, widths);
      if (!reader.cut_short()) handle(std::as_const(record));
      return true;
    };
    const bool known =
        ((tag == static_cast<std::uint64_t>(Records::tag) && decode(Records{})) || ...);
    if (!known) return bits.size();
    if (reader.cut_short()) break;
    offset = reader.offset();
  }
  return offset;
}

}  // namespace chromesh
