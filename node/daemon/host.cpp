#include "chromesh/node/daemon/host.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace chromesh::daemon {

Host::Host(const wire::Assignment& assignment, const AlgorithmEntry& entry, Transport& transport)
    : cap_bits_(assignment.cap_bits),
      patience_(assignment.deadline_micros),
      records_messages_(assignment.record_messages),
      exchange_(assignment, transport, incidents_),
      algorithm_(entry.make({assignment.vertices, assignment.max_degree, assignment.cap_bits,
                             assignment.options, assignment.deadline_micros > 0})) {
  vertices_.reserve(assignment.hosted.size());
  for (const wire::HostedVertex& hosted : assignment.hosted) {
    try {
      vertices_.emplace_back().program = algorithm_->start(
          {hosted.id, static_cast<std::uint32_t>(hosted.links.size()), hosted.colors});
    } catch (...) {
      throw StartFailed(hosted.id, current_exception_text());
    }
  }
}

void Host::recover(wire::Journal journal) {
  while (const std::optional<wire::Record> record = journal.next()) {
    const auto* inputs = std::get_if<wire::InputsRecord>(&*record);
    if (inputs == nullptr || inputs->turn < report_.turn) {
      throw wire::DamagedJournal(journal.name() +
                                 ": the journal is damaged: a record is out of place");
    }
    begin(inputs->turn);
    take_steps(*inputs, {});
  }
  journal_ = std::move(journal);
}

void Host::check_progress(const wire::Assignment& assignment) const {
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

void Host::begin(wire::Turn turn) {
  exchange_.begin(turn);
  if (turn == report_.turn) return;
  report_.turn = turn;
  report_.steps.clear();
  report_.uses.clear();
  report_.notes.clear();
  report_.failure.reset();
}

void Host::open(wire::Open open, Micros now) {
  if (open.turn < report_.turn) throw wire::ProtocolError("an order for a round that is over");
  open_ = std::move(open);
  begin(open_.turn);
  report_owed_ = true;
  waiting_ = 0;
  ready_.clear();
  deadline_ = wire::forever;
  if (open_.turn == wire::probe_turn) return open_probe(now);

  auto next = open_.expected.cbegin();
  for (const VertexId id : open_.vertices) {
    const auto first = next;
    while (next != open_.expected.cend() && next->vertex == id) ++next;
    const Local local = exchange_.local(id);
    Vertex& vertex = vertices_[local];
    vertex.expected = {first, next};
    vertex.missing = 0;
    if (vertex.stepped_in == open_.turn) continue;
    for (const wire::LinkEnd& end : vertex.expected) {
      if (exchange_.await(local, end.port, now)) ++vertex.missing;
    }
    if (vertex.missing == 0) {
      ready_.push_back(local);
    } else {
      ++waiting_;
    }
  }
  if (waiting_ > 0 && patience_ > Micros::zero()) deadline_ = now + patience_;
}

void Host::open_probe(Micros now) {
  for (Local local = 0; local < vertices_.size(); ++local) {
    std::uint32_t& missing = vertices_[local].missing = 0;
    for (std::uint32_t port = 0; port < exchange_.degree(local); ++port) {
      if (exchange_.await(local, Port{port}, now)) ++missing;
    }
    if (missing > 0) ++waiting_;
  }
}

void Host::receive(Local vertex, wire::ByteView bytes, Micros now) {
  if (!exchange_.receive(vertex, bytes, now) || --vertices_[vertex].missing > 0) return;
  --waiting_;
  if (open_.turn != wire::probe_turn) ready_.push_back(vertex);
}

std::optional<wire::Report> Host::advance(Micros now) {
  if (now >= deadline_) give_up_waiting();
  exchange_.advance(now);
  if (!ready_.empty()) {
    collect_inputs();
    if (journal_) journal_->append(inputs_);
    take_steps(inputs_, now);
  }
  if (!report_owed_ || waiting_ > 0) return {};
  report_owed_ = false;
  deadline_ = wire::forever;
  report_.incidents = std::exchange(incidents_, {});
  return report_;
}

bool Host::can_doze() const {
  constexpr std::uint32_t most_datagrams = 32;
  return vertices_.size() == 1 && exchange_.degree(0) <= most_datagrams && !report_owed_ &&
         patience_ == Micros::zero() && !exchange_.expects_requests();
}

void Host::give_up_waiting() {
  exchange_.begin(open_.turn);
  for (const VertexId id : open_.vertices) {
    const Local local = exchange_.local(id);
    if (std::exchange(vertices_[local].missing, 0) > 0) ready_.push_back(local);
  }
  waiting_ = 0;
}

void Host::collect_inputs() {
  inputs_.turn = open_.turn;
  inputs_.round = open_.round;
  inputs_.vertices.clear();
  inputs_.deliveries.clear();
  for (const Local local : ready_) {
    inputs_.vertices.push_back(exchange_.id(local));
    for (const wire::LinkEnd& end : vertices_[local].expected) {
      if (const Bits* payload = exchange_.message(local, end.port)) {
        inputs_.deliveries.push_back({end, *payload});
      }
    }
  }
  ready_.clear();
}

void Host::take_steps(const wire::InputsRecord& inputs, Micros now) {
  auto delivery = inputs.deliveries.begin();
  for (const VertexId id : inputs.vertices) {
    const Local local = exchange_.local(id);
    for (; delivery != inputs.deliveries.end() && delivery->end.vertex == id; ++delivery) {
      stepper_.deliver(delivery->end.port) = delivery->payload;
    }
    step(local, inputs.round, now);
  }
}

void Host::step(Local vertex, Round round, Micros now) {
  const VertexId id = exchange_.id(vertex);
  vertices_[vertex].stepped_in = report_.turn;
  ++steps_;
  try {
    stepper_.step(*vertices_[vertex].program, id, round);
  } catch (...) {
    report_.steps.push_back({id});
    if (!report_.failure || id < report_.failure->vertex) {
      report_.failure = {current_exception_text(), id};
    }
    return;
  }
  const bool oversize = std::ranges::binary_search(open_.oversize, id);
  if (oversize) stepper_.exceed_cap(cap_bits_);

  const StepAccount account = stepper_.account();
  const auto count = [](auto items) { return static_cast<std::uint32_t>(items.size()); };
  report_.steps.push_back(
      {id, count(account.received), count(account.sent), count(account.events), account.wake});
  report_.uses.insert(report_.uses.end(), account.received.begin(), account.received.end());
  report_.uses.insert(report_.uses.end(), account.sent.begin(), account.sent.end());
  for (const Event& event : account.events) {
    wire::Note& note = report_.notes.emplace_back(wire::Note{event.kind});
    std::ranges::copy(event.values, note.begin() + 1);
  }

  // What cannot go on the wire is still in the report, and the coordinator ends the run for it.
  for (Message& message : stepper_.sent()) {
    if (records_messages_) recorded_.add({round, id, message.port}, message.bits);
    if (raw(message.port) < exchange_.degree(vertex) &&
        message.bits.size() <= cap_bits_ + (oversize ? 1 : 0)) {
      exchange_.send(vertex, message.port, std::move(message.bits), now);
    }
  }
}

wire::Outputs Host::outputs() {
  wire::Outputs outputs{
      {}, stepper_.transcript(), exchange_.missing(), std::exchange(incidents_, {}), {}};
  for (Local local = 0; local < vertices_.size() && !outputs.failure; ++local) {
    try {
      outputs.values.push_back(vertices_[local].program->output());
    } catch (...) {
      outputs.failure = {current_exception_text(), exchange_.id(local)};
    }
  }
  return outputs;
}

}  // namespace chromesh::daemon
