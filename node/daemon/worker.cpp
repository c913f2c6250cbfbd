#include "chromesh/node/daemon/worker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "chromesh/node/program/pipelined.hpp"
#include "chromesh/support/errors.hpp"

namespace chromesh::daemon {

namespace {

/// Bounds what a record of the journal, and an entry of the log, take in memory.
constexpr std::size_t most_steps_at_once = 512;

constexpr Micros complaint_interval = std::chrono::seconds(1);
constexpr std::size_t most_links_in_complaint = 8;

Parameters parameters_in(const wire::Assignment& assignment) {
  return {assignment.vertices, assignment.max_degree,          assignment.cap_bits,
          assignment.options,  assignment.deadline_micros > 0, assignment.id_limit};
}

}  // namespace

Worker::Worker(const wire::Assignment& assignment, const AlgorithmEntry& entry,
               Transport& transport, Spool::CreateFile create_spool)
    : clock_(transport),
      cap_bits_(assignment.cap_bits),
      patience_(assignment.deadline_micros),
      records_messages_(assignment.record_messages),
      records_events_(assignment.record_events),
      log_(std::move(create_spool)),
      links_(assignment, transport, incidents_),
      delivered_(assignment.peers),
      algorithm_(entry.make(parameters_in(assignment))),
      restarts_(entry, parameters_in(assignment)),
      era_{algorithm_.get()},
      pipelined_(is_pipelined(*algorithm_)),
      wakes_(static_cast<std::uint32_t>(assignment.hosted.size())),
      stepper_(cap_bits_) {
  vertices_.reserve(assignment.hosted.size());
  std::span<const std::int64_t> port_inputs = assignment.port_inputs;
  for (const wire::HostedVertex& hosted : assignment.hosted) {
    std::vector<Port> down;
    for (std::uint32_t port = 0; port < hosted.links.size(); ++port) {
      if (hosted.links[port].down) down.push_back(Port{port});
    }
    VertexStart start{hosted.told_id, static_cast<std::uint32_t>(hosted.links.size()),
                      hosted.colors};
    if (!assignment.vertex_inputs.empty()) start.input = assignment.vertex_inputs[vertices_.size()];
    if (!port_inputs.empty()) start.port_inputs = port_inputs.first(start.degree);
    port_inputs = port_inputs.subspan(start.port_inputs.size());
    try {
      vertices_.emplace_back().program =
          ChangingVertex::start(*algorithm_, start, down, hosted.absent);
    } catch (...) {
      throw StartFailed(hosted.id, current_exception_text());
    }
    vertices_.back().lag = Micros(hosted.step_micros);
    vertices_.back().told_id = hosted.told_id;
  }
}

void Worker::recover(wire::Journal journal) {
  while (const std::optional<wire::Record> record = journal.next()) {
    const auto* inputs = std::get_if<wire::InputsRecord>(&*record);
    if (inputs == nullptr || inputs->turn < report_.turn) {
      throw wire::DamagedJournal(journal.name() +
                                 ": the journal is damaged: a record is out of place");
    }
    begin(inputs->turn);
    for (const wire::Delivery& delivery : inputs->deliveries) {
      links_.accept(links_.index(links_.local(delivery.end.vertex), delivery.end.port),
                    inputs->turn, delivery.payload);
    }
    announce(*inputs);
    take_steps(*inputs, {});
    // This drops the requests that have been met, which would pile up.
    wakes_.earliest();
  }
  journal_ = std::move(journal);
}

void Worker::check_progress(const wire::Assignment& assignment) const {
  if (steps_ < assignment.reported_steps) {
    throw wire::DamagedJournal(
        fmt::format("{}the journal is damaged: it holds {} steps of the {} that were reported",
                    journal_ ? journal_->name() + ": " : "", steps_, assignment.reported_steps));
  }
  if (report_.turn > assignment.latest_turn) {
    throw wire::DamagedJournal(
        "it is further along than the coordinator, whose journal is damaged");
  }
}

void Worker::begin(wire::Turn turn) {
  links_.begin(turn);
  if (turn == report_.turn) return;
  report_.turn = turn;
  report_.clear();
}

void Worker::open(const wire::Open& open, Micros now) {
  if (open.turn < report_.turn) throw wire::ProtocolError("an order for a round that is over");
  open_ = open;
  begin(open_.turn);
  report_owed_ = true;
  links_.expect(open_.expected, now);
  complaint_due_ = now + complaint_interval;
  deadline_ = patience_ > Micros::zero() && open_.turn != wire::probe_turn ? now + patience_
                                                                           : wire::forever;
}

void Worker::await(const wire::Awaited& awaited, Micros now) {
  if (awaited.turn != open_.turn) return;
  for (const wire::LinkEnd& end : awaited.ends)
    links_.await(links_.index(links_.local(end.vertex), end.port), now);
}

wire::Listing Worker::list(const wire::ListRequest& request) const {
  return (request.side == wire::Side::sender ? links_.sent(request.turn) : delivered_)
      .list(request);
}

const wire::Reply* Worker::keep_waiting(Micros now) {
  links_.advance(now);
  std::vector<wire::Peer> peers = links_.take_overdue();
  if (!peers.empty()) return &(other_reply_ = wire::Overdue{open_.turn, std::move(peers)});
  if (now < complaint_due_) return nullptr;
  complaint_due_ = now + complaint_interval;
  return &(other_reply_ = waiting(most_links_in_complaint));
}

wire::Waiting Worker::waiting(std::size_t most_links, Micros since) const {
  wire::Waiting waiting{open_.turn, links_.missing()};
  for (const ReliableLinks::Index link : links_.awaited(since)) {
    if (waiting.ends.size() == most_links) break;
    waiting.ends.push_back(links_.end_of(link));
  }
  return waiting;
}

const wire::Reply* Worker::advance(Micros now) {
  const Micros started_at = clock_.now();
  if (announced_.empty()) {
    if (!report_owed_ || (links_.missing() > 0 && now < deadline_)) return keep_waiting(now);
    report_.spent = links_.waited(now);
    lag_ = {};
    if (open_.turn != wire::probe_turn) step_round(now);
    // In virtual time, other daemons can now put their questions to the child that they share.
    if (!announced_.empty()) return nullptr;
  }
  for (const wire::InputsRecord& inputs : std::exchange(announced_, {})) take_steps(inputs, now);
  name_last();
  links_.advance(now);
  report_owed_ = false;
  deadline_ = complaint_due_ = wire::forever;
  report_.spent.computing = clock_.now() - started_at + lag_;
  report_.barrier_free = links_.clocks().latest();
  links_.sent(open_.turn + 1).write_flows(open_.turn + 1, report_.sent);
  delivered_.write_flows(open_.turn, report_.received);
  report_.wake = wakes_.earliest();
  report_.waker = links_.id(report_.wake == never ? 0 : wakes_.first_sleeper());
  report_.incidents = std::exchange(incidents_, {});
  return &report_as_reply_;
}

bool Worker::can_defer_datagrams() const {
  constexpr std::uint32_t most_datagrams = 32;
  return vertices_.size() == 1 && links_.degree(0) <= most_datagrams && !report_owed_ &&
         patience_ == Micros::zero() && !links_.expects_requests();
}

void Worker::list_due_vertices() {
  wakes_.take(open_.round, due_);
  for (const ReliableLinks::Index link : arrived_) due_.push_back(links_.vertex_of(link));
  for (const VertexId id : open_.oversize) due_.push_back(links_.local(id));
  if (open_.changes) {
    for (const auto& [kind, end] : open_.changes->vertices)
      due_.push_back(links_.local(end.vertex));
    for (Local vertex = 0; open_.changes->restart && vertex < vertices_.size(); ++vertex)
      due_.push_back(vertex);
  }
  // Past the deadline, a vertex steps without the messages that it waited for.
  for (const ReliableLinks::Index link : links_.awaited()) due_.push_back(links_.vertex_of(link));
  links_.begin(open_.turn);
  std::ranges::sort(due_);
  due_.erase(std::unique(due_.begin(), due_.end()), due_.end());
  std::erase_if(due_, [&](Local vertex) { return vertices_[vertex].stepped_in == open_.turn; });
}

void Worker::step_round(Micros now) {
  const std::span<const ReliableLinks::Index> in_order_of_arrival = links_.arrived();
  arrived_.assign(in_order_of_arrival.begin(), in_order_of_arrival.end());
  // Past the deadline, the round has waited for a message that never came.
  const std::vector<ReliableLinks::Index> late = links_.awaited();
  last_link_.reset();
  if (!arrived_.empty()) last_link_ = arrived_.back();
  if (!late.empty()) last_link_ = late[0];
  std::ranges::sort(arrived_);
  list_due_vertices();

  inputs_.turn = open_.turn;
  inputs_.round = open_.round;
  inputs_.changes = changed_in_ != open_.turn ? open_.changes : std::nullopt;
  auto link = arrived_.begin();
  for (std::span<const Local> left = due_; !left.empty();
       left = left.subspan(inputs_.vertices.size())) {
    inputs_.vertices.clear();
    inputs_.deliveries.clear();
    for (const Local vertex : left.first(std::min(left.size(), most_steps_at_once))) {
      inputs_.vertices.push_back(links_.id(vertex));
      for (; link != arrived_.end() && links_.vertex_of(*link) <= vertex; ++link) {
        if (links_.vertex_of(*link) < vertex) continue;
        inputs_.deliveries.push_back({links_.end_of(*link), links_.message(*link)});
      }
    }
    if (journal_) journal_->append(inputs_);
    if (pipelined_) {
      announce(announced_.emplace_back(inputs_));
    } else {
      take_steps(inputs_, now);
    }
    inputs_.changes.reset();
  }
}

void Worker::name_last() {
  report_.last_port = no_port;
  if (!last_link_ || lag_ > report_.spent.links + report_.spent.resends) return;
  report_.last_vertex = links_.end_of(*last_link_).vertex;
  report_.last_port = links_.end_of(*last_link_).port;
}

void Worker::announce(const wire::InputsRecord& inputs) {
  if (!pipelined_) return;
  auto delivery = inputs.deliveries.begin();
  for (const VertexId id : inputs.vertices) {
    std::vector<Message> inbox;
    for (; delivery != inputs.deliveries.end() && delivery->end.vertex == id; ++delivery)
      inbox.push_back({delivery->end.port, delivery->payload});
    if (auto* program = PipelinedProgram::of(*vertices_[links_.local(id)].program))
      program->announce(inputs.round, inbox);
  }
}

void Worker::apply(const wire::Changes& changes, Round round) {
  const auto changing = [&](Local vertex) -> ChangingVertex& {
    return ChangingVertex::of(vertices_[vertex].program, vertices_[vertex].told_id,
                              links_.degree(vertex));
  };
  for (const auto& [kind, end] : changes.vertices)
    changing(links_.local(end.vertex)).change(kind, end.port, era_);
  if (!changes.restart) return;
  era_ = {&restarts_.algorithm(changes.restart->vertices, changes.restart->max_degree),
          round.tick - 1};
  for (Local vertex = 0; vertex < vertices_.size(); ++vertex) changing(vertex).restart(era_);
}

void Worker::take_steps(const wire::InputsRecord& inputs, Micros now) {
  if (inputs.changes) {
    apply(*inputs.changes, inputs.round);
    changed_in_ = inputs.turn;
  }
  auto delivery = inputs.deliveries.begin();
  for (const VertexId id : inputs.vertices) {
    const Local vertex = links_.local(id);
    for (; delivery != inputs.deliveries.end() && delivery->end.vertex == id; ++delivery) {
      const auto& [end, payload] = *delivery;
      const wire::LinkSetup& link = links_.setup(links_.index(vertex, end.port));
      delivered_.add(inputs.turn, link.peer, link.receive_key,
                     {end, static_cast<std::uint32_t>(payload.size())});
      stepper_.deliver(end.port) = payload;
    }
    step(vertex, inputs.round, now);
  }
  if (entry_.events.empty() && entry_.messages.empty()) return;
  entry_.round = inputs.round;
  log_.add(entry_);
  entry_.events.clear();
  entry_.messages.clear();
}

void Worker::step(Local vertex, Round round, Micros now) {
  const VertexId id = links_.id(vertex);
  const Micros lag = vertices_[vertex].lag;
  if (lag >= lag_) report_.last_vertex = id;
  lag_ = std::max(lag_, lag);
  const std::uint32_t degree = links_.degree(vertex);
  const bool oversize = std::ranges::binary_search(open_.oversize, id);
  vertices_[vertex].stepped_in = report_.turn;
  ++steps_;
  const Micros started_at = clock_.now();
  StepResult& result =
      stepper_.step({*vertices_[vertex].program, id, degree, oversize}, round, report_);
  links_.clocks().step(vertex, report_.turn, clock_.now() - started_at + lag);
  wakes_.set(vertex, result.wake);
  if (records_events_) {
    for (const Event& event : result.events) entry_.events.push_back({id, event});
  }
  // What cannot go on the wire is a breach in the report, and the coordinator ends the run for it.
  for (Message& message : result.sent) {
    if (records_messages_) entry_.messages.push_back({{id, message.port}, message.bits});
    if (raw(message.port) < degree && message.bits.size() <= cap_bits_ + (oversize ? 1 : 0)) {
      links_.send(links_.index(vertex, message.port), std::move(message.bits), now, lag);
    }
  }
}

wire::Outputs Worker::outputs() {
  for (const wire::InputsRecord& inputs : std::exchange(announced_, {})) take_steps(inputs, {});
  wire::Outputs outputs{{},         stepper_.transcript(), {}, std::exchange(incidents_, {}), {},
                        log_.size()};
  outputs.missing = waiting(SIZE_MAX).ends;
  for (Local local = 0; pipelined_ && local < vertices_.size(); ++local) {
    if (auto* program = PipelinedProgram::of(*vertices_[local].program)) program->announce_output();
  }
  for (Local local = 0; local < vertices_.size() && !outputs.failure; ++local) {
    try {
      if (const auto value = vertices_[local].program->vertex_output())
        outputs.vertex_values.emplace_back(links_.id(local), *value);
      outputs.values.push_back(vertices_[local].program->output());
    } catch (...) {
      outputs.failure = {current_exception_text(), links_.id(local)};
    }
  }
  return outputs;
}

}  // namespace chromesh::daemon
