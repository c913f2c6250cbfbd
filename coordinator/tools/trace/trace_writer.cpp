#include "chromesh/coordinator/tools/trace/trace_writer.hpp"

#include <ostream>

#include "chromesh/coordinator/tools/trace/traced.hpp"

namespace chromesh::coordinator {
namespace {

constexpr std::size_t items_per_frame = 8192;

void put(std::ostream& out, const wire::Bytes& bytes) {
  out.write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes));
}

/// Passes `write` what `item_of` gives for each vertex, a frame's worth at a time.
template <class Frame>
void for_all_vertices(const Job& job, const auto& item_of, const auto& write) {
  for (std::uint32_t id = 0; id < job.network.vertices();) {
    Frame frame;
    auto& [items] = frame;
    while (id < job.network.vertices() && items.size() < items_per_frame)
      items.push_back(item_of(VertexId{id++}));
    write(std::move(frame));
  }
}

}  // namespace

void TraceWriter::begin(const Job& job) {
  job_ = &job;
  wire::Bytes start(wire::trace_magic.begin(), wire::trace_magic.end());
  wire::append_number(start, wire::trace_file_version);
  put(out_, start);
  write(traced_header(job));
  for_all_vertices<wire::TraceVertices>(
      job, [&](VertexId vertex) { return traced_vertex(job, vertex); },
      [&](const wire::TraceFrame& frame) { write(frame); });
}

void TraceWriter::round(const RoundRecord& record) {
  end_.last = record.round;
  if (job_->parameters.may_lose_messages) end_.late_messages += record.late_messages;
  if (end_.late_messages == 0 && !is_past_limit(record.round)) end_.sound = record.round;
}

bool TraceWriter::is_past_limit(Round round) const {
  const std::string& limit = job_->options.max_rounds;
  return !limit.empty() && decimal_less(limit, job_->algorithm->round_number(round));
}

// Daemons hand their messages over after the last round, when the history is already complete.
void TraceWriter::write_changes(Round through) {
  const std::vector<Change>& changes = job_->history->changes();
  while (changes_written_ < changes.size() && changes[changes_written_].round <= through) {
    const Change& change = changes[changes_written_++];
    write(traced_change(change, job_->network));
    const bool shares_restart = changes_written_ < changes.size() &&
                                changes[changes_written_].round == change.round &&
                                changes[changes_written_].restart;
    if (!change.restart || shares_restart) continue;
    write(wire::TraceChange{.round = change.round.tick,
                            .kind = wire::TraceChange::Kind::restart,
                            .vertices = change.restart->vertices,
                            .max_degree = change.restart->max_degree});
  }
}

void TraceWriter::message(const MessageKey& key, const Bits& bits) {
  const std::span<const FarEnd> far_ends = job_->network.far_ends(key.vertex);
  // A message on no link goes nowhere, and has ended the run.
  if (raw(key.port) >= far_ends.size()) return;

  auto& frame = std::get<wire::TraceRound>(frame_);
  if (key.round != frame.round) {
    flush();
    write_changes(key.round);
    const History& history = *job_->history;
    frame = {key.round,
             job_->algorithm->round_number(key.round),
             std::string(history.stage(key.round)),
             {}};
    const Era era = history.era_at(key.round);
    if (Vocabulary vocabulary = era.algorithm->vocabulary(era.own(key.round));
        vocabulary != vocabulary_) {
      write(vocabulary_ = std::move(vocabulary));
    }
  } else if (frame.messages.size() >= items_per_frame &&
             frame.messages.back().sender != key.vertex) {
    flush();
  }
  // The round after the limit only delivers. What is sent in it goes nowhere either.
  if (is_past_limit(key.round)) return;
  frame.messages.push_back({key.vertex, key.port, far_ends[raw(key.port)].vertex, bits});
}

void TraceWriter::finish(const RunResult& result) {
  flush();
  write_changes(never);
  // In any other case, some vertices may be a step ahead of the rest.
  if (result.began &&
      (result.outcome == Outcome::finished || result.outcome == Outcome::round_limit)) {
    for_all_vertices<wire::TraceOutputs>(
        *job_, [&](VertexId vertex) { return traced_output(job_->network, result, vertex); },
        [&](const wire::TraceFrame& frame) { write(frame); });
  }
  end_.transcript = result.stats.transcript;
  end_.stopped = result.reason;
  end_.violated = result.outcome == Outcome::model_violated;
  for (std::uint32_t id = 0; id < result.heard.size(); ++id) {
    if (!result.heard[job_->network.position(VertexId{id})]) end_.silent.push_back(VertexId{id});
  }
  write(end_);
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
