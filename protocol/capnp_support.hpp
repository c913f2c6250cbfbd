// Shared by the encoders and decoders, and included by nothing else.
#pragma once

#include "chromesh/protocol/capnp_quirks.hpp"

#include <capnp/message.h>
#include <capnp/serialize.h>

#include <algorithm>
#include <cstring>

#include "chromesh/protocol/control.hpp"
#include "wire.capnp.h"

namespace chromesh::wire {

/// Stands for "none" in a field that holds a seat or a vertex.
inline constexpr std::uint32_t absent = 0xffffffff;

inline void check(bool holds, const char* what) {
  if (!holds) throw ProtocolError(what);
}

template <class Container>
unsigned length(const Container& items) {
  return static_cast<unsigned>(items.size());
}

inline capnp::Data::Reader as_data(ByteView bytes) { return {bytes.data(), bytes.size()}; }
inline ByteView as_view(capnp::Data::Reader data) { return {data.begin(), data.size()}; }
inline capnp::Text::Reader as_text(const std::string& text) { return {text.c_str(), text.size()}; }
inline std::string as_string(capnp::Text::Reader text) { return {text.begin(), text.end()}; }

/// For keys and addresses, which both have 16 bytes.
inline Key sixteen_bytes(capnp::Data::Reader data) {
  Key bytes;
  check(data.size() == bytes.size(), "a key or an address of the wrong length");
  std::copy(data.begin(), data.end(), bytes.begin());
  return bytes;
}

template <class Enum>
Enum enum_up_to(Enum last, std::uint8_t value) {
  check(value <= raw(last), "an unknown kind");
  return Enum{value};
}

inline Bits read_bits(capnp::Data::Reader payload, std::uint32_t bits) {
  check(payload.size() == (std::size_t{bits} + 7) / 8, "a payload of the wrong length");
  return Bits::from_bytes(as_view(payload), bits);
}

inline capnp::Data::Reader as_data(const Bits& bits) {
  return as_data(bytes_of(bits.words()).first((bits.size() + 7) / 8));
}

template <class List, class Items, class Write>
void write_list(List list, const Items& items, Write write) {
  unsigned index = 0;
  for (const auto& item : items) write(list[index++], item);
}

template <class List, class Read>
auto read_list(List list, Read read) {
  std::vector<decltype(read(list[0]))> items;
  items.reserve(list.size());
  for (const auto element : list) items.push_back(read(element));
  return items;
}

template <class Id>
void write_ids(capnp::List<std::uint32_t>::Builder list, const std::vector<Id>& ids) {
  for (unsigned i = 0; i < list.size(); ++i) list.set(i, raw(ids[i]));
}

template <class Id>
std::vector<Id> read_ids(capnp::List<std::uint32_t>::Reader list) {
  return read_list(list, [](std::uint32_t id) { return Id{id}; });
}

inline void write_end(schema::LinkEnd::Builder out, const LinkEnd& end) {
  out.setVertex(raw(end.vertex));
  out.setPort(raw(end.port));
}

inline LinkEnd read_end(schema::LinkEnd::Reader in) {
  return {VertexId{in.getVertex()}, Port{in.getPort()}};
}

inline void write_endpoint(schema::Endpoint::Builder out, const Endpoint& endpoint) {
  out.setAddress(as_data(endpoint.address));
  out.setPort(endpoint.port);
}

inline Endpoint read_endpoint(schema::Endpoint::Reader in) {
  return {sixteen_bytes(in.getAddress()), in.getPort()};
}

/// A reader may look at each word about twice, so a short message cannot pose as a huge one.
inline capnp::ReaderOptions reader_limits(std::size_t words) {
  return {.traversalLimitInWords = 2 * words + 16, .nestingLimit = 12};
}

/// The orders and reports of a daemon with one vertex fit in this, and need no allocation.
inline constexpr std::size_t short_message_words = 48;

/// Encodes the alternative that `message` holds with the matching overload of `write`.
template <class Root, class Variant, class Write>
Bytes encode_message(const Variant& message, Write write) {
  std::array<capnp::word, short_message_words> first_segment{};
  capnp::MallocMessageBuilder builder({first_segment.data(), first_segment.size()});
  std::visit([&](const auto& held) { write(builder.initRoot<Root>(), held); }, message);
  Bytes bytes(capnp::computeSerializedSizeInWords(builder) * sizeof(capnp::word));
  kj::ArrayOutputStream stream({bytes.data(), bytes.size()});
  capnp::writeMessage(stream, builder);
  return bytes;
}

template <class Root, class Read>
auto decode_message(ByteView bytes, Read read) {
  check(!bytes.empty() && bytes.size() % sizeof(capnp::word) == 0, "a message of broken length");
  const std::size_t size = bytes.size() / sizeof(capnp::word);
  std::array<capnp::word, short_message_words> few;
  kj::Array<capnp::word> many;
  if (size > few.size()) many = kj::heapArray<capnp::word>(size);
  const kj::ArrayPtr<capnp::word> words(size > few.size() ? many.begin() : few.data(), size);
  std::memcpy(words.asBytes().begin(), bytes.data(), bytes.size());
  try {
    capnp::FlatArrayMessageReader reader(words, reader_limits(words.size()));
    return read(reader.getRoot<Root>());
  } catch (const kj::Exception& error) {
    throw ProtocolError(std::string("a malformed message: ") + error.getDescription().cStr());
  }
}

}  // namespace chromesh::wire
