#include "chromesh/protocol/datagram.hpp"

#include "chromesh/protocol/codec.hpp"
#include "wire.capnp.h"

namespace chromesh::wire {
namespace {

constexpr std::size_t word_bytes = sizeof(capnp::word);
constexpr std::size_t port_bytes = sizeof(Port);
constexpr std::size_t envelope_bytes = port_bytes + sizeof(Key);
/// The root pointer, four words of fields and the pointer to the payload.
constexpr std::size_t fixed_words = 6;

constexpr std::size_t segment_words(std::uint32_t cap_bits) {
  return fixed_words + cap_bits / 64 + 1;
}

using Segment = std::array<capnp::word, segment_words(max_cap_bits)>;

bool plausible_length(std::size_t bytes, std::uint32_t cap_bits) {
  return bytes >= envelope_bytes + fixed_words * word_bytes &&
         bytes <= max_datagram_bytes(cap_bits) && (bytes - envelope_bytes) % word_bytes == 0;
}

}  // namespace

void fields(auto& io, Datagram& datagram) {
  FIELD(Turn, datagram.turn);
  FIELD(IsRequest, datagram.is_request);
  FIELD(StampMicros, datagram.stamp_micros);
  FIELD(BarrierFreeMicros, datagram.barrier_free_micros);
  io.payload(datagram.payload);
}

std::size_t datagram_bytes(std::size_t payload_bits) {
  return envelope_bytes + (fixed_words + (payload_bits + 63) / 64) * word_bytes;
}

std::size_t max_datagram_bytes(std::uint32_t cap_bits) { return datagram_bytes(cap_bits + 1); }

void encode_datagram(const Datagram& datagram, Port far_port, const Key& key, Bytes& bytes) {
  Segment segment;
  const std::size_t words = fixed_words + datagram.payload.words().size();
  if (words > segment.size()) throw std::length_error("a payload too long for a datagram");
  const kj::ArrayPtr<capnp::word> used(segment.data(), words);
  std::memset(used.asBytes().begin(), 0, words * word_bytes);

  capnp::FlatMessageBuilder builder(used);
  write_struct(builder.initRoot<schema::Datagram>(), datagram);

  bytes.clear();
  append_number(bytes, raw(far_port));
  append(bytes, as_view(used.asBytes().asConst()));
  append(bytes, mac(key, bytes));
}

std::optional<Port> claimed_port(ByteView bytes, std::uint32_t cap_bits) {
  if (!plausible_length(bytes.size(), cap_bits)) return {};
  return Port{number_at<std::uint32_t>(bytes, 0)};
}

std::optional<Datagram> decode_datagram(ByteView bytes, const Key& key) {
  if (!plausible_length(bytes.size(), max_cap_bits)) return {};
  const ByteView covered = bytes.first(bytes.size() - sizeof(Key));
  if (!is_mac(key, covered, bytes.last(sizeof(Key)))) return {};

  Segment segment;
  const kj::ArrayPtr<capnp::word> used(segment.data(), (covered.size() - port_bytes) / word_bytes);
  std::memcpy(used.asBytes().begin(), &covered[port_bytes], covered.size() - port_bytes);
  const kj::ArrayPtr<const capnp::word> only = used;
  try {
    capnp::SegmentArrayMessageReader reader({&only, 1}, reader_limits(used.size()));
    Datagram datagram;
    read_struct(reader.getRoot<schema::Datagram>(), datagram);
    return datagram;
  } catch (const kj::Exception&) {
    return {};
  } catch (const ProtocolError&) {
    return {};
  }
}

}  // namespace chromesh::wire
