// Copies a trace from standard input to standard output, with one lie in it and valid checksums.
#include <iostream>
#include <iterator>
#include <string>

#include "chromesh/protocol/trace.hpp"

namespace {

using namespace chromesh;

bool forge_round(std::string_view lie, wire::TraceRound& round) {
  if (round.round.tick < 2) return false;
  wire::TracedMessage& message = round.messages.front();
  if (lie == "flip") {
    wire::Bytes bytes = message.payload.to_bytes();
    bytes.at(0) ^= 2U;
    message.payload = Bits::from_bytes(bytes, message.payload.size());
  } else if (lie == "grow") {
    while (message.payload.size() < 300) message.payload.append(0, 1);
  } else if (lie == "redirect") {
    message.receiver = message.sender;
  } else if (lie == "repeat") {
    round.messages.insert(round.messages.begin(), wire::TracedMessage(message));
  } else if (lie == "omit") {
    round.messages.erase(round.messages.begin());
  } else if (lie == "rewind") {
    round.round.tick = 0;
  } else {
    return false;
  }
  return true;
}

/// Whether the frame was the place for the lie.
bool forge(std::string_view lie, wire::TraceFrame& frame) {
  if (auto* round = std::get_if<wire::TraceRound>(&frame)) return forge_round(lie, *round);
  if (auto* outputs = std::get_if<wire::TraceOutputs>(&frame);
      outputs != nullptr && lie == "output") {
    outputs->outputs.at(0).values.at(0) = Color{99};
    return true;
  }
  if (auto* vertices = std::get_if<wire::TraceVertices>(&frame);
      vertices != nullptr && lie == "id") {
    vertices->vertices.at(0).start.id = VertexId{99};
    return true;
  }
  return false;
}

/// False if version 1 has no such frame.
bool turn_to_version_1(wire::TraceFrame& frame) {
  if (auto* header = std::get_if<wire::TraceHeader>(&frame)) {
    *header = {header->release, header->algorithm, header->max_degree, header->cap_bits};
  } else if (auto* end = std::get_if<wire::TraceEnd>(&frame)) {
    *end = {end->transcript, end->stopped};
  } else if (const auto* vertices = std::get_if<wire::TraceVertices>(&frame)) {
    wire::TraceNames names;
    for (const wire::TracedVertex& vertex : vertices->vertices) names.names.push_back(vertex.name);
    frame = std::move(names);
  }
  return !std::holds_alternative<wire::TraceOutputs>(frame);
}

bool copy_with(std::string_view lie) {
  constexpr std::size_t prefix_bytes = 12;
  const wire::Bytes in{std::istreambuf_iterator<char>(std::cin), {}};
  wire::Bytes out(in.begin(), in.begin() + prefix_bytes);
  const bool is_old = lie == "version-1";
  if (is_old) out[wire::trace_magic.size()] = 1;
  bool told = is_old;
  for (std::size_t offset = prefix_bytes; offset < in.size();) {
    const auto size = wire::number_at<std::uint32_t>(in, offset);
    wire::TraceFrame frame =
        wire::decode_trace_frame(std::span(in).subspan(offset + prefix_bytes, size));
    offset += prefix_bytes + size;
    if (is_old && !turn_to_version_1(frame)) continue;
    told = told || forge(lie, frame);
    const wire::Bytes body = wire::encode_trace_frame(frame);
    wire::append_number(out, static_cast<std::uint32_t>(body.size()));
    wire::append_number(out, wire::checksum(body, 0));
    wire::append(out, body);
  }
  std::cout.write(reinterpret_cast<const char*>(out.data()), std::ssize(out));
  return told;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return argc == 2 && copy_with(argv[1]) ? 0 : 1;
  } catch (...) {
    return 2;
  }
}
