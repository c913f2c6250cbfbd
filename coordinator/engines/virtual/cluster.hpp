#pragma once

#include <deque>

#include "chromesh/coordinator/control/controller.hpp"
#include "chromesh/coordinator/engines/virtual/machine.hpp"
#include "chromesh/coordinator/engines/virtual/virtual_run.hpp"

namespace chromesh::coordinator {

/// The coordinator's process of a simulated cluster, its machines, and the network between them.
class Cluster final : private Mortal, private Connections {
 public:
  Cluster(const Job& job, const VirtualSetup& setup, World& world, Observer& observer);

  RunResult run();

  // The rest is for its machines.

  World& world() { return world_; }
  Agenda& agenda() { return agenda_; }
  const VirtualSetup& setup() const { return setup_; }
  const std::vector<AlgorithmEntry>& algorithms() const { return algorithms_; }

  /// Nothing while the coordinator is down.
  std::optional<ConnectionId> dial(Machine& machine);
  void send_up(ConnectionId id, const wire::Reply& reply);
  void sever(ConnectionId id);
  void transmit(const wire::Endpoint& to, wire::ByteView bytes);
  /// Whether a machine whose daemon has died is to start another.
  bool restarts(std::uint32_t machine);

 private:
  /// A TCP connection: in order each way, and each end learns of its end in its own time.
  struct Line {
    Machine* machine = nullptr;
    bool coordinator_listens = true;
    wire::Micros upward_at{};
    wire::Micros downward_at{};
  };

  void start();
  void step();
  void tick();
  void in_order(wire::Micros& last_at, std::function<void()> action);

  void send(ConnectionId id, const wire::Order& order) override;
  void hang_up(ConnectionId id) override;
  bool is_struck() override;
  void died() override;

  const Job& job_;
  const VirtualSetup& setup_;
  Observer& observer_;
  std::vector<AlgorithmEntry> algorithms_;
  Agenda agenda_;
  Placement placement_;
  wire::Bytes disk_;
  std::optional<RunJournal> journal_;
  std::optional<Controller> controller_;
  std::deque<Machine> machines_;
  std::deque<Line> lines_;
};

}  // namespace chromesh::coordinator
