#include "chromesh/coordinator/engines/virtual/cluster.hpp"

namespace chromesh::coordinator {

// METIS may place differently on another machine, so the shares are grown breadth-first.
Cluster::Cluster(const Job& job, const VirtualSetup& setup, World& world, Observer& observer)
    : Mortal(world, World::Role::coordinator),
      job_(job),
      setup_(setup),
      observer_(observer),
      algorithms_{job.entry},
      placement_(job.network, setup.daemons) {}

RunResult Cluster::run() {
  Stopwatch watch;
  start();
  for (std::uint32_t number = 0; number < setup_.daemons; ++number)
    machines_.emplace_back(*this, number).start();
  const auto run_until = [&](auto reached) {
    while (!alive_ || !(controller_->done() || reached())) step();
    return watch.lap_seconds();
  };
  const double setup_seconds = run_until([&] { return controller_->in_rounds(); });
  const double run_seconds = run_until([&] { return !controller_->in_rounds(); });
  run_until([] { return false; });

  RunResult result = controller_->finish();
  result.stats.setup_seconds = setup_seconds;
  result.stats.run_seconds = run_seconds;
  world_.ended(agenda_.now() - Agenda::start, disk_);
  return result;
}

void Cluster::start() {
  alive_ = true;
  const bool resume = life_++ > 0;
  world_.coordinator_starts();
  controller_.reset();
  journal_.emplace(
      job_, RunJournal::Options{.daemons = setup_.daemons, .resume = resume},
      setup_.journals ? std::make_unique<Disk>(disk_, static_cast<Mortal&>(*this)) : nullptr,
      observer_);
  controller_.emplace(job_, setup_.control, placement_, *journal_, static_cast<Connections&>(*this),
                      observer_, agenda_.now());
  tick();
}

void Cluster::step() {
  const wire::Micros due = alive_ ? controller_->next_release() : wire::forever;
  if (due <= agenda_.now()) return controller_->release(agenda_.now());
  agenda_.step(due);
}

void Cluster::tick() {
  if (!alive_) return;
  controller_->tick(agenda_.now());
  agenda_.after(controller_->tick_interval(), [this, life = life_] {
    if (life == life_) tick();
  });
}

// Daemons that have been dismissed would not come back for a resumed coordinator.
bool Cluster::is_struck() { return !(controller_ && controller_->done()) && Mortal::is_struck(); }

void Cluster::died() {
  for (std::size_t id = 0; id < lines_.size(); ++id) hang_up(ConnectionId{id});
  world_.died(role_, disk_);
  agenda_.after(world_.time_for(World::Wait::restart), [this] { start(); });
}

bool Cluster::restarts(std::uint32_t machine) {
  if (setup_.control.remote) return true;
  if (!controller_->wants_back(machine)) {
    controller_->lost(machine, "was killed", agenda_.now());
    return false;
  }
  observer_.fault(placement_.label(machine) + " was killed; restarting it");
  return true;
}

void Cluster::in_order(wire::Micros& last_at, std::function<void()> action) {
  last_at = std::max(last_at, agenda_.now() + world_.time_for(World::Wait::control_message));
  agenda_.at(last_at, std::move(action));
}

std::optional<ConnectionId> Cluster::dial(Machine& machine) {
  if (!alive_) return {};
  const ConnectionId id{lines_.size()};
  lines_.push_back({&machine});
  controller_->connected(id);
  return id;
}

void Cluster::send(ConnectionId id, const wire::Order& order) {
  Line& line = lines_[raw(id)];
  if (!survives() || !line.coordinator_listens) return;
  in_order(line.downward_at,
           [&line, id, sent = order]() mutable { line.machine->hear(id, std::move(sent)); });
}

void Cluster::send_up(ConnectionId id, const wire::Reply& reply) {
  if (world_.breaks_connection()) return sever(id);
  Line& line = lines_[raw(id)];
  if (line.upward_at == wire::forever) return;
  in_order(line.upward_at, [this, &line, id, sent = reply]() mutable {
    world_.carry(sent);
    if (line.coordinator_listens) controller_->received(id, std::move(sent), agenda_.now());
  });
}

void Cluster::hang_up(ConnectionId id) {
  Line& line = lines_[raw(id)];
  line.coordinator_listens = false;
  in_order(line.downward_at, [&line, id] { line.machine->lose(id); });
}

// The coordinator may hear of it only after the daemon is back on a new connection.
void Cluster::sever(ConnectionId id) {
  Line& line = lines_[raw(id)];
  if (line.upward_at == wire::forever) return;
  line.upward_at =
      std::max(line.upward_at, agenda_.now() + world_.time_for(World::Wait::notice_of_closure));
  in_order(line.upward_at, [this, &line, id] {
    if (std::exchange(line.coordinator_listens, false))
      controller_->disconnected(id, "closed by the peer", agenda_.now());
  });
  line.upward_at = wire::forever;
  in_order(line.downward_at, [&line, id] { line.machine->lose(id); });
}

void Cluster::transmit(const wire::Endpoint& to, wire::ByteView bytes) {
  const auto deliver = [&](const wire::Endpoint& socket, wire::Micros delay) {
    agenda_.after(delay, [this, socket, copy = wire::Bytes(bytes.begin(), bytes.end())]() mutable {
      machines_.at(Machine::owner(socket)).receive(socket, std::move(copy));
    });
  };
  deliver(to, world_.time_for(World::Wait::datagram));
  for (const auto& [socket, delay] : world_.strays(to)) deliver(socket, delay);
}

RunResult run_cluster(const Job& job, const VirtualSetup& setup, World& world, Observer& observer) {
  return Cluster(job, setup, world, observer).run();
}

RunResult run_in_virtual_time(const Job& job, const EngineOptions& options, Observer& observer) {
  const std::uint32_t vertices = job.network.vertices();
  check_daemons(options.daemons, vertices);
  World world;
  return run_cluster(job,
                     {.daemons = options.daemons > 0 ? options.daemons : vertices,
                      .control = {.timeout = options.timeout},
                      .journals = job.options.faults.has(FaultEvent::Kind::crash)},
                     world, observer);
}

}  // namespace chromesh::coordinator
