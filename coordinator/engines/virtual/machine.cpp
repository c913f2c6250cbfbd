#include "chromesh/coordinator/engines/virtual/machine.hpp"

#include "chromesh/coordinator/engines/virtual/cluster.hpp"

namespace chromesh::coordinator {
namespace {

/// A socket's address is fd00:0:MACHINE:OPENING:VERTEX.
enum AddressPart : std::uint8_t { machine_part = 4, opening_part = 8, vertex_part = 12 };

std::uint32_t part_of(const wire::Endpoint& socket, AddressPart part) {
  return wire::number_at<std::uint32_t>(socket.address, part);
}

}  // namespace

Machine::Machine(Cluster& cluster, std::uint32_t number)
    : Mortal(cluster.world(), World::Role::daemon),
      cluster_(cluster),
      agenda_(cluster.agenda()),
      number_(number) {}

std::uint32_t Machine::owner(const wire::Endpoint& socket) { return part_of(socket, machine_part); }

void Machine::start() {
  alive_ = true;
  ++life_;
  ++sockets_;
  paused_until_ = {};
  daemon_.emplace(static_cast<Environment&>(*this), cluster_.algorithms(),
                  cluster_.setup().fixed_seats ? std::optional(number_) : std::nullopt);
  dial();
}

void Machine::dial() {
  agenda_.after(world_.time_for(World::Wait::dial), [this, life = life_] {
    if (!alive_ || life != life_ || daemon_->ending()) return;
    line_ = cluster_.dial(*this);
    if (!line_) dial();
  });
}

void Machine::died() {
  backlog_.clear();
  if (line_) cluster_.sever(*std::exchange(line_, {}));
  wire::Bytes none;
  world_.died(role_, journals_.empty() ? none : journals_.begin()->second);
  agenda_.after(world_.time_for(World::Wait::restart), [this] {
    if (cluster_.restarts(number_)) start();
  });
}

template <class Action>
void Machine::act(Action action) {
  if (!alive_) return;
  if (now() < paused_until_ || !backlog_.empty()) return backlog_.push_back(std::move(action));
  action();
  advance();
}

// An alarm that rings early does no harm, so it is only ever moved forward.
void Machine::advance() {
  if (now() >= paused_until_) daemon_->advance(now());
  if (daemon_->ending() && line_) cluster_.sever(*std::exchange(line_, {}));
  const wire::Micros due = std::max(daemon_->next_due(), paused_until_);
  if (due >= alarm_due_) return;
  alarm_due_ = due;
  agenda_.at(due, [this, due] {
    if (due != alarm_due_) return;
    alarm_due_ = wire::forever;
    act([] {});
  });
}

void Machine::pause(wire::Micros duration) {
  paused_until_ = now() + std::min(duration, wire::forever - now());
  if (paused_until_ != wire::forever) agenda_.at(paused_until_, [this] { resume(); });
}

void Machine::resume() {
  while (alive_ && now() >= paused_until_ && !backlog_.empty()) {
    const std::function<void()> action = std::move(backlog_.front());
    backlog_.pop_front();
    action();
  }
  act([] {});
}

void Machine::hear(ConnectionId line, wire::Order order) {
  act([this, line, order = std::move(order)]() mutable {
    if (line_ != line) return;
    world_.carry(order);
    daemon_->obey(order, now());
  });
}

void Machine::lose(ConnectionId line) {
  act([this, line] {
    if (line_ != line) return;
    line_.reset();
    daemon_->disconnected();
    dial();
  });
}

void Machine::reply(const wire::Reply& reply) {
  if (survives() && line_) cluster_.send_up(*line_, reply);
}

std::vector<wire::Endpoint> Machine::open_sockets(const wire::Assignment& assignment) {
  ++sockets_;
  std::vector<wire::Endpoint> endpoints(assignment.hosted.size(), {{}, 1});
  for (daemon::Local vertex = 0; vertex < endpoints.size(); ++vertex) {
    wire::Bytes address;
    for (const std::uint32_t part : {0xfdU, number_, sockets_, vertex})
      wire::append_number(address, part);
    std::ranges::copy(address, endpoints[vertex].address.begin());
  }
  return endpoints;
}

void Machine::transmit(daemon::Local /*from*/, const wire::Endpoint& to, wire::ByteView bytes) {
  if (survives()) cluster_.transmit(to, bytes);
}

void Machine::receive(const wire::Endpoint& socket, wire::Bytes bytes) {
  act([this, socket, bytes = std::move(bytes)] {
    if (part_of(socket, opening_part) != sockets_) return;
    daemon_->receive(part_of(socket, vertex_part), bytes, now());
  });
}

std::optional<daemon::KeptJournal> Machine::find_journal(std::uint64_t run,
                                                         std::optional<wire::Seat> /*seat*/) {
  for (auto& [name, bytes] : journals_) {
    if (!alive_ || name.first != run || bytes.empty()) continue;
    return daemon::KeptJournal{name.second,
                               std::make_unique<Disk>(bytes, static_cast<Mortal&>(*this))};
  }
  return {};
}

std::unique_ptr<wire::Storage> Machine::create_journal(std::uint64_t run, wire::Seat seat) {
  if (!cluster_.setup().journals) return nullptr;
  return std::make_unique<Disk>(journals_[{run, seat}], static_cast<Mortal&>(*this));
}

std::unique_ptr<wire::Storage> Machine::create_temporary_file() {
  spool_.clear();
  return std::make_unique<wire::MemoryStorage>(spool_);
}

}  // namespace chromesh::coordinator
