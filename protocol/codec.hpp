// Turns structs into Cap'n Proto messages and back. Included by the files that describe messages,
// and by nothing else.
//
// A struct is described once, by an overload of fields() that pairs its members with the schema's
// fields. The writer and the reader both follow from that, and the compiler checks the names:
//
//   void fields(auto& io, Greeting& greeting) {
//     FIELD(Protocol, greeting.protocol);
//     FIELD(Run, greeting.run);
//   }
//
// An overload of validate() runs on every struct of its type that has been read. One of
// recycle() passes memory from a variant's last alternative to its next of the same type.
#pragma once

#include "chromesh/protocol/capnp_quirks.hpp"

#include <capnp/message.h>
#include <capnp/schema.h>
#include <capnp/serialize.h>

#include <algorithm>
#include <cstring>
#include <optional>
#include <string>
#include <utility>
#include <variant>

#include "chromesh/protocol/bits.hpp"
#include "chromesh/protocol/bytes.hpp"
#include "chromesh/protocol/ids.hpp"

#define ACCESSORS(Name)                                                                            \
  Accessors {                                                                                      \
    [](auto in) { return in.get##Name(); }, [](auto in) { return in.has##Name(); },                \
        [](auto in) { return in.is##Name(); }, [](auto out, auto value) { out.set##Name(value); }, \
        [](auto out, auto... size) { return out.init##Name(size...); }                             \
  }
#define FIELD(Name, member) io.field(ACCESSORS(Name), member)
/// One member of a union, and the alternative of a std::variant that stands for it.
#define ALTERNATIVE(Name, variant, Type) io.template alternative<Type>(ACCESSORS(Name), variant)

namespace chromesh::wire {

inline void check(bool holds, const char* what) {
  if (!holds) throw ProtocolError(what);
}

inline unsigned length(const auto& items) { return static_cast<unsigned>(items.size()); }
inline capnp::Data::Reader as_data(ByteView bytes) { return {bytes.data(), bytes.size()}; }
inline ByteView as_view(capnp::Data::Reader data) { return {data.begin(), data.size()}; }

/// The generated functions of one field. Those that it lacks are never instantiated.
template <class Get, class Has, class Is, class Set, class Init>
struct Accessors {
  Get get;
  Has has;
  Is is;
  Set set;
  Init init;
};
template <class... Functions>
Accessors(Functions...) -> Accessors<Functions...>;

/// How a type travels as a field or as an item of a list. `Wire` is what reading it yields, and
/// `out` has set(value), and init(size) for a list or init() for a struct. Specialize it for a type
/// that fields() cannot describe.
template <class Value>
struct Codec;

template <class Builder, class Access>
struct FieldSink {
  Builder out;
  const Access& access;

  void set(auto wire) const { access.set(out, wire); }
  auto init(auto... size) const { return access.init(out, size...); }
};

template <class List>
struct ItemSink {
  mutable List list;
  unsigned index;

  void set(auto wire) const { list.set(index, wire); }
  auto init() const { return list[index]; }
  auto init(unsigned size) const { return list.init(index, size); }
};

/// What an alternative holds: itself, or by an overload the list that it only gives a name to.
auto& content(auto& message) { return message; }

template <class Builder>
struct Writer {
  Builder out;

  template <class Value>
  void field(const auto& access, const Value& value) {
    Codec<Value>::template write<decltype(access.get(out.asReader()))>(
        FieldSink<Builder, decltype(access)>{out, access}, value);
  }
  /// An optional struct.
  template <class Value>
    requires std::is_class_v<Value>
  void field(const auto& access, const std::optional<Value>& value) {
    if (value) field(access, *value);
  }
  template <class Type>
  void alternative(const auto& access, auto& variant) {
    if (Type* held = std::get_if<Type>(&variant)) field(access, content(*held));
  }
  /// The fields `bits` and `payload`.
  void payload(const Bits& bits) {
    out.setBits(length(bits));
    out.setPayload(as_data(bytes_of(bits.words()).first((bits.size() + 7) / 8)));
  }
};

template <class Source>
struct Reader {
  Source in;
  bool found_alternative = false;

  template <class Value>
  void field(const auto& access, Value& value) {
    Codec<Value>::read(access.get(in), value);
  }
  template <class Value>
    requires std::is_class_v<Value>
  void field(const auto& access, std::optional<Value>& value) {
    if (access.has(in)) field(access, value.emplace(Value{}));
  }
  template <class Type>
  void alternative(const auto& access, auto& variant) {
    if (!access.is(in)) return;
    found_alternative = true;
    Type fresh{};
    if constexpr (requires { recycle(fresh, fresh); }) {
      if (Type* old = std::get_if<Type>(&variant)) recycle(*old, fresh);
    }
    field(access, content(variant.template emplace<Type>(std::move(fresh))));
  }
  void payload(Bits& bits) {
    const ByteView bytes = as_view(in.getPayload());
    check(bytes.size() == (std::size_t{in.getBits()} + 7) / 8, "a payload of the wrong length");
    bits = Bits::from_bytes(bytes, in.getBits());
  }
};

template <class Builder, class Value>
void write_struct(Builder out, const Value& value) {
  Writer<Builder> io{out};
  // One fields() serves both ways, and a writer changes nothing.
  fields(io, const_cast<Value&>(value));
}

template <class Source, class Value>
void read_struct(Source in, Value& value) {
  Reader<Source> io{in};
  fields(io, value);
  if constexpr (requires { value.valueless_by_exception(); }) {
    check(io.found_alternative, "a message of an unknown kind");
  }
  if constexpr (requires { validate(std::as_const(value)); }) validate(std::as_const(value));
}

/// Numbers, identifiers, enums, and structs that have fields().
template <class Value>
struct Codec {
  template <class Wire>
  static void write(const auto& out, const Value& value) {
    if constexpr (std::is_empty_v<Value>) {
      out.set(capnp::VOID);
    } else if constexpr (std::is_scalar_v<Value>) {
      out.set(static_cast<Wire>(value));
    } else if constexpr (std::is_same_v<Wire, capnp::Data::Reader>) {
      out.set(as_data(encode_nested(value)));
    } else {
      write_struct(out.init(), value);
    }
  }

  template <class Wire>
  static void read([[maybe_unused]] Wire in, [[maybe_unused]] Value& value) {
    if constexpr (std::is_enum_v<Wire>) {
      check(raw(in) < capnp::Schema::from<Wire>().getEnumerants().size(), "an unknown kind");
    }
    if constexpr (std::is_scalar_v<Value>) {
      value = static_cast<Value>(in);
    } else if constexpr (std::is_same_v<Wire, capnp::Data::Reader>) {
      decode_nested(as_view(in), value);
    } else if constexpr (!std::is_empty_v<Value>) {
      read_struct(in, value);
    }
  }
};

template <>
struct Codec<std::string> {
  template <class Wire>
  static void write(const auto& out, const std::string& text) {
    out.set(Wire(text.c_str(), text.size()));
  }
  static void read(capnp::Text::Reader in, std::string& text) { text.assign(in.begin(), in.end()); }
};

template <>
struct Codec<Bytes> {
  template <class Wire>
  static void write(const auto& out, const Bytes& bytes) {
    out.set(as_data(bytes));
  }
  static void read(capnp::Data::Reader in, Bytes& bytes) { bytes.assign(in.begin(), in.end()); }
};

/// Keys and addresses.
template <std::size_t size>
struct Codec<std::array<std::uint8_t, size>> {
  template <class Wire>
  static void write(const auto& out, const std::array<std::uint8_t, size>& bytes) {
    out.set(as_data(bytes));
  }
  static void read(capnp::Data::Reader in, std::array<std::uint8_t, size>& bytes) {
    check(in.size() == size, "a key or an address of the wrong length");
    std::ranges::copy(as_view(in), bytes.begin());
  }
};

template <>
struct Codec<Micros> {
  template <class Wire>
  static void write(const auto& out, Micros duration) {
    out.set(static_cast<Wire>(duration.count()));
  }
  static void read(std::uint64_t in, Micros& duration) {
    check(std::in_range<Micros::rep>(in), "a duration out of range");
    duration = Micros(in);
  }
};

/// An optional number. The field's default, its largest value, stands for none.
template <class Number>
struct Codec<std::optional<Number>> {
  template <class Wire>
  static void write(const auto& out, std::optional<Number> number) {
    out.set(number ? static_cast<Wire>(*number) : UINT32_MAX);
  }
  static void read(std::uint32_t in, std::optional<Number>& number) {
    if (in != UINT32_MAX) number = Number{in};
  }
};

template <class Item>
struct Codec<std::vector<Item>> {
  template <class Wire>
  static void write(const auto& out, const std::vector<Item>& items) {
    auto list = out.init(length(items));
    for (unsigned i = 0; i < list.size(); ++i) {
      Codec<Item>::template write<decltype(std::declval<Wire>()[0])>(
          ItemSink<decltype(list)>{list, i}, items[i]);
    }
  }
  static void read(auto in, std::vector<Item>& items) {
    items.resize(in.size());
    for (unsigned i = 0; i < in.size(); ++i) Codec<Item>::read(in[i], items[i]);
  }
};

/// A reader may look at each word about twice, so a short message cannot pose as a huge one.
inline capnp::ReaderOptions reader_limits(std::size_t words) {
  return {.traversalLimitInWords = 2 * words + 16, .nestingLimit = 12};
}

/// The orders and reports of a daemon with one vertex fit in this, and need no allocation.
inline constexpr std::size_t short_message_words = 48;

template <class Root>
void append_message(Bytes& bytes, const auto& message) {
  std::array<capnp::word, short_message_words> first_segment{};
  capnp::MallocMessageBuilder builder({first_segment.data(), first_segment.size()});
  write_struct(builder.initRoot<Root>(), message);
  const auto segments = builder.getSegmentsForOutput();
  const std::size_t start = bytes.size();
  bytes.resize(start + capnp::computeSerializedSizeInWords(segments) * sizeof(capnp::word));
  kj::ArrayOutputStream stream({&bytes[start], bytes.size() - start});
  capnp::writeMessage(stream, segments);
}

template <class Root>
Bytes encode_message(const auto& message) {
  Bytes bytes;
  append_message<Root>(bytes, message);
  return bytes;
}

/// Throws ProtocolError. A variant that is passed in may lend the result its memory.
template <class Root, class Message>
Message decode_message(ByteView bytes, Message message = {}) {
  check(!bytes.empty() && bytes.size() % sizeof(capnp::word) == 0, "a message of broken length");
  const std::size_t size = bytes.size() / sizeof(capnp::word);
  std::array<capnp::word, short_message_words> few;
  kj::Array<capnp::word> many;
  if (size > few.size()) many = kj::heapArray<capnp::word>(size);
  const kj::ArrayPtr<capnp::word> words(size > few.size() ? many.begin() : few.data(), size);
  std::memcpy(words.asBytes().begin(), bytes.data(), bytes.size());
  try {
    capnp::FlatArrayMessageReader reader(words, reader_limits(words.size()));
    read_struct(reader.getRoot<Root>(), message);
    return message;
  } catch (const kj::Exception& error) {
    throw ProtocolError(std::string("a malformed message: ") + error.getDescription().cStr());
  }
}

}  // namespace chromesh::wire
