#include "chromesh/node/daemon/daemon.hpp"

#include <fmt/format.h>

#include "chromesh/node/program/external/external_program.hpp"
#include "chromesh/protocol/version.hpp"
#include "chromesh/support/errors.hpp"

namespace chromesh::daemon {

void Daemon::obey(const wire::Order& order, Micros now) {
  if (ending_) return;
  try {
    std::visit([&](const auto& held) { handle(held, now); }, order);
  } catch (...) {
    give_up();
  }
}

void Daemon::reply_in_turn(const wire::Reply& reply, Micros due) {
  if (due == Micros::zero() && replies_.empty()) return environment_.reply(reply);
  replies_.push(due, reply);
}

void Daemon::disconnected() {
  seated_ = asked_ = false;
  replies_.clear();
}

void Daemon::receive(Local vertex, wire::ByteView bytes, Micros now) {
  if (worker_ && !ending_) worker_->links().receive(vertex, bytes, now);
}

void Daemon::advance(Micros now) {
  if (!worker_ || ending_) return;
  try {
    const wire::Reply* reply = worker_->advance(now);
    if (reply != nullptr && asked_) {
      const auto* report = std::get_if<wire::Report>(reply);
      const bool is_slow = report != nullptr && worker_->lag() > Micros::zero();
      const Micros due = is_slow ? now + report->spent.computing : Micros{};
      reply_in_turn(*reply, due);
    }
    while (replies_.next_due() <= now) environment_.reply(replies_.pop());
  } catch (...) {
    give_up();
  }
}

Micros Daemon::next_due() const {
  if (!worker_ || ending_) return wire::forever;
  return std::min(worker_->next_due(), replies_.next_due());
}

void Daemon::give_up() {
  Failure failure;
  try {
    throw;
  } catch (const StartFailed& error) {
    failure = {error.what(), error.vertex};
  } catch (const wire::DamagedJournal& error) {
    failure = {error.what(), {}, true};
  } catch (...) {
    failure.text = current_exception_text();
  }
  if (seated_) environment_.reply(failure);
  ending_ = {Ending::Kind::unfinished, failure.text, !seated_};
}

Worker& Daemon::worker() {
  if (!worker_ || !seated_) throw wire::ProtocolError("an order came before the assignment");
  return *worker_;
}

void Daemon::handle(const wire::Greeting& greeting, Micros /*now*/) {
  if (greeting.protocol != wire::protocol_version) {
    ending_ = {Ending::Kind::refused,
               fmt::format("the coordinator speaks protocol {}, and this daemon {}",
                           greeting.protocol, wire::protocol_version),
               true};
    return;
  }
  if (greeting.run != run_) worker_.reset();
  run_ = greeting.run;
  if (!worker_) look_for_journal();

  using Memory = wire::Memory;
  const Memory memory = worker_               ? Memory::live
                        : journal_ || damage_ ? Memory::journal
                                              : Memory::none;
  environment_.reply(wire::Hello{wire::protocol_version, std::string(release()), seat_, memory,
                                 std::string(build_digest()), executable_id()});
}

void Daemon::look_for_journal() {
  journal_.reset();
  damage_.reset();
  seat_ = wanted_seat_;
  std::optional<KeptJournal> kept = environment_.find_journal(run_, seat_);
  if (!kept) return;
  seat_ = kept->seat;
  try {
    journal_ = open_journal(std::move(kept->storage));
  } catch (const wire::DamagedJournal& error) {
    damage_ = error.what();
  }
  if (!journal_ && !damage_ && !wanted_seat_) look_for_journal();
}

std::optional<wire::Journal> Daemon::open_journal(std::unique_ptr<wire::Storage> storage) const {
  wire::Journal journal(std::move(storage));
  const std::optional<wire::Record> first = journal.next();
  if (!first) {
    // Torn at its birth. Left as it is, it could be found again in place of a good one.
    journal.clear();
    return {};
  }
  const auto* owner = std::get_if<wire::SeatRecord>(&*first);
  if (owner == nullptr || owner->run != run_ || owner->seat != seat_) {
    throw wire::DamagedJournal(journal.name() + ": it belongs to another run or another seat");
  }
  return journal;
}

void Daemon::handle(const wire::Assignment& assignment, Micros /*now*/) {
  seated_ = true;
  if (seat_ && seat_ != assignment.seat) throw wire::ProtocolError("assigned to another seat");
  seat_ = assignment.seat;
  if (damage_) throw wire::DamagedJournal(*damage_);
  if (!worker_) start_worker(assignment);
  if (worker_->links().vertices() != assignment.hosted.size()) {
    throw wire::ProtocolError("the assignment has changed");
  }
  worker_->check_progress(assignment);
  const wire::Ready ready{environment_.open_sockets(assignment)};
  environment_.log(fmt::format(
      "took seat {}: {} of the {} vertices{}", assignment.seat, assignment.hosted.size(),
      assignment.vertices, ready.endpoints.empty() ? "" : ", from " + ready.endpoints[0].text()));
  environment_.reply(ready);
}

void Daemon::start_worker(const wire::Assignment& assignment) {
  const auto entry = std::ranges::find(algorithms_, assignment.algorithm, &AlgorithmEntry::name);
  if (entry == algorithms_.end()) {
    throw std::runtime_error(
        assignment.algorithm == external_algorithm_name
            ? "it was started without the run's --program, and takes no commands from a coordinator"
            : "its program has no algorithm '" + assignment.algorithm + "'");
  }
  worker_ = std::make_unique<Worker>(assignment, *entry, environment_,
                                     [this] { return environment_.create_temporary_file(); });

  if (!journal_) {
    std::unique_ptr<wire::Storage> storage = environment_.create_journal(run_, assignment.seat);
    if (!storage) return;
    journal_.emplace(std::move(storage));
    journal_->append(wire::SeatRecord{run_, assignment.seat});
  }
  worker_->recover(std::move(*journal_));
  journal_.reset();
  if (worker_->steps() > 0) environment_.log(fmt::format("replayed {} steps", worker_->steps()));
}

void Daemon::handle(const wire::Addresses& addresses, Micros /*now*/) {
  for (const auto& [end, neighbor] : addresses.neighbors) worker().links().connect(end, neighbor);
}

void Daemon::handle(const wire::Open& open, Micros now) {
  worker().open(open, now);
  asked_ = true;
}

void Daemon::handle(const wire::Fault& fault, Micros now) {
  switch (fault.kind) {
    case wire::FaultKind::crash:
      environment_.log("crashing, as the fault plan says");
      return environment_.crash();
    case wire::FaultKind::pause:
      return environment_.pause(fault.duration);
    case wire::FaultKind::cut:
      for (const wire::LinkEnd& end : fault.ends) {
        worker().links().cut(end, now + std::min(fault.duration, wire::forever - now));
      }
  }
}

void Daemon::handle(const wire::Gather& /*gather*/, Micros /*now*/) {
  while (!replies_.empty()) environment_.reply(replies_.pop());
  environment_.reply(worker().outputs());
}

void Daemon::handle(const wire::Awaited& awaited, Micros now) { worker().await(awaited, now); }

void Daemon::handle(const wire::ListRequest& request, Micros /*now*/) {
  reply_in_turn(worker().list(request));
}

void Daemon::handle(const wire::Inquiry& inquiry, Micros now) {
  wire::Waiting waiting = worker().waiting(SIZE_MAX, now - inquiry.silent);
  waiting.asked = true;
  reply_in_turn(std::move(waiting));
}

void Daemon::handle(const wire::LostLinks& lost, Micros /*now*/) {
  for (const wire::LinkEnd& end : lost.ends) worker().links().lose(end);
}

void Daemon::handle(const wire::Fetch& fetch, Micros /*now*/) {
  environment_.reply(worker().log().read(fetch));
}

// NOLINTNEXTLINE(readability-convert-member-functions-to-static): one of the overloads.
void Daemon::handle(const wire::Status& /*status*/, Micros /*now*/) {
  throw wire::ProtocolError("a status that was not asked for");
}

void Daemon::handle(const wire::Farewell& farewell, Micros /*now*/) {
  switch (farewell.kind) {
    case wire::FarewellKind::finished:
      ending_ = {Ending::Kind::finished, "the run is finished"};
      break;
    case wire::FarewellKind::abandoned:
      ending_ = {Ending::Kind::unfinished, "the coordinator ended the run: " + farewell.reason};
      break;
    case wire::FarewellKind::displaced:
      if (!wanted_seat_) {
        // Any seat will do, so it asks for another on its next connection.
        worker().clear_journal();
        worker_.reset();
        break;
      }
      [[fallthrough]];
    case wire::FarewellKind::refused:
      ending_ = {Ending::Kind::refused, "refused by the coordinator: " + farewell.reason, true};
  }
}

}  // namespace chromesh::daemon
