#include "chromesh/coordinator/tools/trace/trace_writer.hpp"

#include <ostream>

#include "chromesh/protocol/version.hpp"

namespace chromesh::coordinator {
namespace {

constexpr std::size_t items_per_frame = 8192;

void put(std::ostream& out, const wire::Bytes& bytes) {
  out.write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes));
}

}  // namespace

void TraceWriter::begin(const Job& job) {
  job_ = &job;
  wire::Bytes start(wire::trace_magic.begin(), wire::trace_magic.end());
  wire::append_number(start, wire::trace_version);
  put(out_, start);
  write(wire::TraceHeader{std::string(release()), job.entry.name, job.parameters.max_degree,
                          job.parameters.cap_bits});
  for (std::uint32_t id = 0; id < job.network.vertices();) {
    wire::TraceNames frame;
    while (id < job.network.vertices() && frame.names.size() < items_per_frame) {
      frame.names.push_back(job.network.name(VertexId{id++}));
    }
    write(frame);
  }
}

void TraceWriter::message(const MessageKey& key, const Bits& bits) {
  const std::span<const FarEnd> far_ends = job_->network.far_ends(key.vertex);
  // A message on no link goes nowhere, and has ended the run.
  if (raw(key.port) >= far_ends.size()) return;

  auto& frame = std::get<wire::TraceRound>(frame_);
  if (key.round != frame.round) {
    flush();
    const Algorithm& algorithm = *job_->algorithm;
    frame = {
        key.round, algorithm.round_number(key.round), std::string(algorithm.stage(key.round)), {}};
    if (Vocabulary vocabulary = algorithm.vocabulary(key.round); vocabulary != vocabulary_) {
      write(vocabulary_ = std::move(vocabulary));
    }
  } else if (frame.messages.size() >= items_per_frame &&
             frame.messages.back().sender != key.vertex) {
    flush();
  }
  // The round after the limit only delivers. What is sent in it goes nowhere either.
  const std::string& limit = job_->options.max_rounds;
  if (!limit.empty() && decimal_less(limit, frame.number)) return;
  frame.messages.push_back({key.vertex, key.port, far_ends[raw(key.port)].vertex, bits});
}

void TraceWriter::finish(const RunResult& result) {
  flush();
  write(wire::TraceEnd{result.stats.transcript, result.reason});
}

// The simulator passes a vertex's messages on in the order of sending.
void TraceWriter::flush() {
  auto& messages = std::get<wire::TraceRound>(frame_).messages;
  if (messages.empty()) return;
  std::ranges::stable_sort(messages, {}, [](const wire::TracedMessage& message) {
    return std::pair(message.sender, message.port);
  });
  write(frame_);
  messages.clear();
}

void TraceWriter::write(const wire::TraceFrame& frame) {
  const wire::Bytes body = wire::encode_trace_frame(frame);
  wire::Bytes prefix;
  wire::append_number(prefix, static_cast<std::uint32_t>(body.size()));
  wire::append_number(prefix, wire::checksum(body, 0));
  put(out_, prefix);
  put(out_, body);
}

}  // namespace chromesh::coordinator
