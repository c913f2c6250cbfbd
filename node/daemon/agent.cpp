#include "chromesh/node/daemon/agent.hpp"

#include <fmt/format.h>

#include "chromesh/protocol/version.hpp"

namespace chromesh::daemon {

void Agent::obey(wire::Order order, Micros now) {
  if (ending_) return;
  try {
    std::visit([&](auto& held) { handle(held, now); }, order);
  } catch (...) {
    give_up();
  }
}

void Agent::receive(Local vertex, wire::ByteView bytes, Micros now) {
  if (host_ && !ending_) host_->receive(vertex, bytes, now);
}

void Agent::advance(Micros now) {
  if (!host_ || ending_) return;
  try {
    std::optional<wire::Report> report = host_->advance(now);
    if (report && asked_) world_.reply(std::move(*report));
  } catch (...) {
    give_up();
  }
}

void Agent::give_up() {
  wire::Failure failure;
  try {
    throw;
  } catch (const StartFailed& error) {
    failure = {error.what(), error.vertex};
  } catch (const wire::DamagedJournal& error) {
    failure = {error.what(), {}, true};
  } catch (...) {
    failure.text = current_exception_text();
  }
  if (seated_) world_.reply(failure);
  ending_ = {Ending::Kind::unfinished, failure.text, !seated_};
}

Host& Agent::host() {
  if (!host_ || !seated_) throw wire::ProtocolError("an order came before the assignment");
  return *host_;
}

void Agent::handle(const wire::Greeting& greeting, Micros /*now*/) {
  if (greeting.protocol != wire::protocol_version) {
    ending_ = {Ending::Kind::refused,
               fmt::format("the coordinator speaks protocol {}, and this daemon {}",
                           greeting.protocol, wire::protocol_version),
               true};
    return;
  }
  if (greeting.run != run_) host_.reset();
  run_ = greeting.run;
  if (!host_) look_for_journal();

  using Memory = wire::Hello::Memory;
  const Memory memory = host_ ? Memory::live : journal_ || damage_ ? Memory::journal : Memory::none;
  world_.reply(wire::Hello{wire::protocol_version, std::string(release()), seat_, memory,
                           std::string(build_digest()), executable_id()});
}

void Agent::look_for_journal() {
  journal_.reset();
  damage_.reset();
  seat_ = wanted_seat_;
  std::optional<KeptJournal> kept = world_.find_journal(run_, seat_);
  if (!kept) return;
  seat_ = kept->seat;
  try {
    journal_ = open_journal(std::move(kept->storage));
  } catch (const wire::DamagedJournal& error) {
    damage_ = error.what();
  }
  if (!journal_ && !damage_ && !wanted_seat_) look_for_journal();
}

std::optional<wire::Journal> Agent::open_journal(std::unique_ptr<wire::Storage> storage) const {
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

void Agent::handle(const wire::Assignment& assignment, Micros /*now*/) {
  seated_ = true;
  if (seat_ && seat_ != assignment.seat) throw wire::ProtocolError("assigned to another seat");
  seat_ = assignment.seat;
  if (damage_) throw wire::DamagedJournal(*damage_);
  if (!host_) start_host(assignment);
  if (host_->exchange().vertices() != assignment.hosted.size()) {
    throw wire::ProtocolError("the assignment has changed");
  }
  host_->check_progress(assignment);
  const wire::Ready ready{world_.open_sockets(assignment)};
  world_.log(fmt::format("took seat {}: {} of the {} vertices{}", assignment.seat,
                         assignment.hosted.size(), assignment.vertices,
                         ready.endpoints.empty() ? "" : ", from " + ready.endpoints[0].text()));
  world_.reply(ready);
}

void Agent::start_host(const wire::Assignment& assignment) {
  const auto entry = std::ranges::find(algorithms_, assignment.algorithm, &AlgorithmEntry::name);
  if (entry == algorithms_.end()) {
    throw std::runtime_error("its program has no algorithm '" + assignment.algorithm + "'");
  }
  host_ = std::make_unique<Host>(assignment, *entry, world_);

  if (!journal_) {
    std::unique_ptr<wire::Storage> storage = world_.create_journal(run_, assignment.seat);
    if (!storage) return;
    journal_.emplace(std::move(storage));
    journal_->append(wire::SeatRecord{run_, assignment.seat});
  }
  host_->recover(std::move(*journal_));
  journal_.reset();
  if (host_->steps() > 0) world_.log(fmt::format("replayed {} steps", host_->steps()));
}

void Agent::handle(const wire::Addresses& addresses, Micros /*now*/) {
  for (const auto& [end, neighbor] : addresses.neighbors) host().exchange().connect(end, neighbor);
}

void Agent::handle(wire::Open& open, Micros now) {
  host().open(std::move(open), now);
  asked_ = true;
}

void Agent::handle(const wire::Disturbance& disturbance, Micros now) {
  switch (disturbance.kind) {
    case wire::Disturbance::Kind::crash:
      world_.log("crashing, as the fault plan says");
      return world_.crash();
    case wire::Disturbance::Kind::pause:
      return world_.pause(disturbance.duration);
    case wire::Disturbance::Kind::cut:
      for (const wire::LinkEnd& end : disturbance.ends) {
        host().exchange().cut(end, now + std::min(disturbance.duration, wire::forever - now));
      }
  }
}

void Agent::handle(const wire::Gather& /*gather*/, Micros /*now*/) {
  constexpr std::size_t words_per_piece = std::size_t{1} << 17;
  const std::span<const std::uint64_t> words = host().recorded().words();
  for (std::size_t first = 0; first < words.size(); first += words_per_piece) {
    const auto piece = words.subspan(first, std::min(words_per_piece, words.size() - first));
    world_.reply(wire::Recorded{first, {piece.begin(), piece.end()}});
  }
  world_.reply(host().outputs());
}

void Agent::handle(const wire::Farewell& farewell, Micros /*now*/) {
  switch (farewell.kind) {
    case wire::Farewell::Kind::finished:
      ending_ = {Ending::Kind::finished, "the run is finished"};
      break;
    case wire::Farewell::Kind::abandoned:
      ending_ = {Ending::Kind::unfinished, "the coordinator ended the run: " + farewell.reason};
      break;
    case wire::Farewell::Kind::displaced:
      if (!wanted_seat_) {
        // Any seat will do, so it asks for another on its next connection.
        host().clear_journal();
        host_.reset();
        break;
      }
      [[fallthrough]];
    case wire::Farewell::Kind::refused:
      ending_ = {Ending::Kind::refused, "refused by the coordinator: " + farewell.reason, true};
  }
}

}  // namespace chromesh::daemon
