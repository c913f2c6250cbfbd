#include "chromesh/node/daemon/worker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "chromesh/support/errors.hpp"

namespace chromesh::daemon {

Worker::Worker(const wire::Assignment& assignment, const AlgorithmEntry& entry,
               Transport& transport)
    : cap_bits_(assignment.cap_bits),
      patience_(assignment.deadline_micros),
      records_messages_(assignment.record_messages),
      links_(assignment, transport, incidents_),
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

void Worker::recover(wire::Journal journal) {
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
  report_.clear_steps();
}

void Worker::open(wire::Open open, Micros now) {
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
    const Local local = links_.local(id);
    Vertex& vertex = vertices_[local];
    vertex.expected = {first, next};
    vertex.missing = 0;
    if (vertex.stepped_in == open_.turn) continue;
    for (const wire::LinkEnd& end : vertex.expected) {
      if (links_.await(local, end.port, now)) ++vertex.missing;
    }
    if (vertex.missing == 0) {
      ready_.push_back(local);
    } else {
      ++waiting_;
    }
  }
  if (waiting_ > 0 && patience_ > Micros::zero()) deadline_ = now + patience_;
}

void Worker::open_probe(Micros now) {
  for (Local local = 0; local < vertices_.size(); ++local) {
    std::uint32_t& missing = vertices_[local].missing = 0;
    for (std::uint32_t port = 0; port < links_.degree(local); ++port) {
      if (links_.await(local, Port{port}, now)) ++missing;
    }
    if (missing > 0) ++waiting_;
  }
}

void Worker::receive(Local vertex, wire::ByteView bytes, Micros now) {
  if (!links_.receive(vertex, bytes, now) || --vertices_[vertex].missing > 0) return;
  --waiting_;
  if (open_.turn != wire::probe_turn) ready_.push_back(vertex);
}

std::optional<wire::Report> Worker::advance(Micros now) {
  if (now >= deadline_) give_up_waiting();
  links_.advance(now);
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

bool Worker::can_defer_datagrams() const {
  constexpr std::uint32_t most_datagrams = 32;
  return vertices_.size() == 1 && links_.degree(0) <= most_datagrams && !report_owed_ &&
         patience_ == Micros::zero() && !links_.expects_requests();
}

void Worker::give_up_waiting() {
  links_.begin(open_.turn);
  for (const VertexId id : open_.vertices) {
    const Local local = links_.local(id);
    if (std::exchange(vertices_[local].missing, 0) > 0) ready_.push_back(local);
  }
  waiting_ = 0;
}

void Worker::collect_inputs() {
  inputs_.turn = open_.turn;
  inputs_.round = open_.round;
  inputs_.vertices.clear();
  inputs_.deliveries.clear();
  for (const Local local : ready_) {
    inputs_.vertices.push_back(links_.id(local));
    for (const wire::LinkEnd& end : vertices_[local].expected) {
      if (const Bits* payload = links_.message(local, end.port)) {
        inputs_.deliveries.push_back({end, *payload});
      }
    }
  }
  ready_.clear();
}

void Worker::take_steps(const wire::InputsRecord& inputs, Micros now) {
  auto delivery = inputs.deliveries.begin();
  for (const VertexId id : inputs.vertices) {
    const Local local = links_.local(id);
    for (; delivery != inputs.deliveries.end() && delivery->end.vertex == id; ++delivery) {
      stepper_.deliver(delivery->end.port) = delivery->payload;
    }
    step(local, inputs.round, now);
  }
}

void Worker::step(Local vertex, Round round, Micros now) {
  const VertexId id = links_.id(vertex);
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

  stepper_.add_to(report_, id, /*with_received=*/true);

  // What cannot go on the wire is still in the report, and the coordinator ends the run for it.
  for (Message& message : stepper_.sent()) {
    if (records_messages_) recorded_.add({round, id, message.port}, message.bits);
    if (raw(message.port) < links_.degree(vertex) &&
        message.bits.size() <= cap_bits_ + (oversize ? 1 : 0)) {
      links_.send(vertex, message.port, std::move(message.bits), now);
    }
  }
}

wire::Outputs Worker::outputs() {
  wire::Outputs outputs{
      {}, stepper_.transcript(), links_.missing(), std::exchange(incidents_, {}), {}};
  for (Local local = 0; local < vertices_.size() && !outputs.failure; ++local) {
    try {
      outputs.values.push_back(vertices_[local].program->output());
    } catch (...) {
      outputs.failure = {current_exception_text(), links_.id(local)};
    }
  }
  return outputs;
}

}  // namespace chromesh::daemon
