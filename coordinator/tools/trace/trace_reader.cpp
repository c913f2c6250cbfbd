#include "chromesh/coordinator/tools/trace/trace_reader.hpp"

#include <fmt/format.h>

#include <cstring>
#include <utility>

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
  version_ = wire::number_at<std::uint32_t>(start, magic_bytes);
  if (version_ > wire::trace_file_version) {
    fail(fmt::format("the trace has version {}, and this release reads up to {}", version_,
                     wire::trace_file_version));
  }
  const wire::TraceFrame first = read_frame();
  if (!std::holds_alternative<wire::TraceHeader>(first)) fail("the trace has no header");
  header_ = std::get<wire::TraceHeader>(first);
  advance();
}

std::optional<TraceEntry> TraceReader::next() {
  advance();
  if (end_) return std::nullopt;
  if (std::exchange(change_is_next_, false)) return TraceEntry{round_, nullptr, &change_};
  const std::size_t index = next_++;
  return TraceEntry{round_, &round_.messages[index], nullptr,
                    records_.empty() ? nullptr : &records_[index]};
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
  while (next_ == round_.messages.size() && !change_is_next_ && !end_) {
    wire::TraceFrame frame = read_frame();
    std::visit([this](auto& content) { take(content); }, frame);
  }
}

void TraceReader::check_vertex(VertexId vertex) const {
  if (raw(vertex) >= vertices_.size()) fail("a frame names a vertex that the trace does not have");
}

void TraceReader::take(wire::TraceHeader& /*header*/) { fail("the trace has a second header"); }

void TraceReader::take(wire::TraceNames& frame) {
  for (std::string& name : frame.names) {
    const auto number = static_cast<std::uint32_t>(vertices_.size());
    vertices_.push_back({.name = std::move(name), .start = {VertexId{number}}});
  }
}

void TraceReader::take(wire::TraceVertices& frame) {
  std::ranges::move(frame.vertices, std::back_inserter(vertices_));
}

void TraceReader::take(Vocabulary& vocabulary) { vocabulary_ = std::move(vocabulary); }

void TraceReader::take(wire::TraceOutputs& frame) {
  std::ranges::move(frame.outputs, std::back_inserter(outputs_));
}

void TraceReader::take(wire::TraceEnd& end) {
  for (const VertexId vertex : end.silent) check_vertex(vertex);
  if (!outputs_.empty() && outputs_.size() != vertices_.size()) {
    fail("the trace does not have one output for each vertex");
  }
  end_ = std::move(end);
}

// Other streams go on across a change. One whose link was touched starts afresh by itself, as the
// first bit of its next message says.
void TraceReader::take(wire::TraceChange& change) {
  if (change.is_of_vertex()) check_vertex(change.vertex);
  for (const auto [source, target] : change.links) check_vertex(std::max(source, target));
  if (change.kind == wire::TraceChange::Kind::restart) streams_.clear();
  round_ = {{0, change.round}, std::to_string(change.round), "repair", {}};
  next_ = 0;
  change_ = std::move(change);
  change_is_next_ = true;
}

void TraceReader::take(wire::TraceRound& round) {
  round_ = std::move(round);
  next_ = 0;
  const std::vector<wire::TracedMessage>& messages = round_.messages;
  for (const wire::TracedMessage& message : messages)
    check_vertex(std::max(message.sender, message.receiver));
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
