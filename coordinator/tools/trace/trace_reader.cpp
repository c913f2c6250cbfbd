#include "chromesh/coordinator/tools/trace/trace_reader.hpp"

#include <fmt/format.h>

#include <cstring>

#include "chromesh/protocol/version.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/topology/graph.hpp"

namespace chromesh::coordinator {

TraceReader::TraceReader(std::string path)
    : path_(std::move(path)), in_(path_ == "-" ? "/dev/stdin" : path_, std::ios::binary) {
  if (!in_) fail(std::strerror(errno));
  const std::size_t magic_bytes = wire::trace_magic.size();
  const wire::Bytes start = read_bytes(magic_bytes + 4);
  if (start.size() < magic_bytes + 4 ||
      !std::ranges::equal(std::span(start).first(magic_bytes), wire::bytes_of(wire::trace_magic))) {
    fail("not a trace; `run --trace FILE` writes one");
  }
  if (const auto version = wire::number_at<std::uint32_t>(start, magic_bytes);
      version > wire::trace_version) {
    fail(fmt::format("the trace has version {}, and this release reads up to {}", version,
                     wire::trace_version));
  }
  const wire::TraceFrame first = read_frame();
  if (!std::holds_alternative<wire::TraceHeader>(first)) fail("the trace has no header");
  header_ = std::get<wire::TraceHeader>(first);
  advance();
}

std::optional<TraceEntry> TraceReader::next() {
  advance();
  if (end_) return std::nullopt;
  const std::size_t index = next_++;
  return TraceEntry{round_, round_.messages[index], records_.empty() ? nullptr : &records_[index]};
}

// In pieces, so that a damaged length cannot ask for more memory than the file has bytes.
wire::Bytes TraceReader::read_bytes(std::size_t count) {
  constexpr std::size_t piece_bytes = std::size_t{1} << 20;
  wire::Bytes bytes;
  while (bytes.size() < count && in_) {
    const std::size_t had = bytes.size();
    bytes.resize(std::min(count, had + piece_bytes));
    in_.read(reinterpret_cast<char*>(&bytes[had]),
             static_cast<std::streamsize>(bytes.size() - had));
    bytes.resize(had + static_cast<std::size_t>(in_.gcount()));
  }
  offset_ += bytes.size();
  return bytes;
}

wire::TraceFrame TraceReader::read_frame() {
  constexpr std::size_t prefix_bytes = 12;
  const std::uint64_t start = offset_;
  const wire::Bytes prefix = read_bytes(prefix_bytes);
  const std::size_t size =
      prefix.size() < prefix_bytes ? 1 : wire::number_at<std::uint32_t>(prefix, 0);
  const wire::Bytes body = read_bytes(size);
  if (body.size() < size) fail(fmt::format("the trace is cut short at byte {}", offset_));
  try {
    if (wire::checksum(body, 0) != wire::number_at<std::uint64_t>(prefix, 4)) {
      throw wire::ProtocolError("a wrong checksum");
    }
    return wire::decode_trace_frame(body);
  } catch (const wire::ProtocolError& error) {
    fail(fmt::format("the frame at byte {} is damaged: {}", start, error.what()));
  }
}

void TraceReader::advance() {
  while (next_ == round_.messages.size() && !end_) {
    wire::TraceFrame frame = read_frame();
    if (const auto* more = std::get_if<wire::TraceNames>(&frame)) {
      names_.insert(names_.end(), more->names.begin(), more->names.end());
    } else if (auto* vocabulary = std::get_if<Vocabulary>(&frame)) {
      vocabulary_ = std::move(*vocabulary);
    } else if (auto* round = std::get_if<wire::TraceRound>(&frame)) {
      round_ = std::move(*round);
      next_ = 0;
      decode_round();
    } else if (auto* end = std::get_if<wire::TraceEnd>(&frame)) {
      end_ = std::move(*end);
    } else {
      fail("the trace has a second header");
    }
  }
}

void TraceReader::decode_round() {
  const std::vector<wire::TracedMessage>& messages = round_.messages;
  for (const wire::TracedMessage& message : messages) {
    if (raw(std::max(message.sender, message.receiver)) >= names_.size()) {
      fail("a message names a vertex that the trace does not have");
    }
  }
  records_.assign(vocabulary_.records.empty() ? 0 : messages.size(), {});
  for (std::size_t first = 0; first < records_.size();) {
    std::vector<Message> sent;
    std::map<Port, std::size_t> index_of;
    const VertexId sender = messages[first].sender;
    for (; first < messages.size() && messages[first].sender == sender; ++first) {
      sent.push_back({messages[first].port, messages[first].payload});
      index_of[messages[first].port] = first;
    }
    streams_[sender].read(round_.round, sent, header_.cap_bits,
                          [&](Port port, const Bits& stream, std::size_t start) {
                            return decode_records(vocabulary_, stream, start,
                                                  records_[index_of[port]]);
                          });
  }
}

void TraceReader::fail(std::string_view cause) const {
  throw InputError(printable(fmt::format("{}: {}", path_, cause)));
}

}  // namespace chromesh::coordinator
