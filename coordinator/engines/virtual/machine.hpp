#pragma once

#include <list>
#include <map>

#include "chromesh/coordinator/control/connections.hpp"
#include "chromesh/coordinator/engines/virtual/agenda.hpp"
#include "chromesh/coordinator/engines/virtual/mortal.hpp"
#include "chromesh/node/daemon/daemon.hpp"

namespace chromesh::coordinator {

class Cluster;

/// One daemon of a simulated cluster, with its sockets, its disk and its process.
class Machine final : private Mortal, private daemon::Environment {
 public:
  Machine(Cluster& cluster, std::uint32_t number);

  /// The number of the machine that has this socket.
  static std::uint32_t owner(const wire::Endpoint& socket);

  void start();
  void hear(ConnectionId line, wire::Order order);
  void lose(ConnectionId line);
  void receive(const wire::Endpoint& socket, wire::Bytes bytes);

 private:
  /// Does it now, or after a pause; never if the process dies first.
  template <class Action>
  void act(Action action);
  void advance();
  void resume();
  void dial();

  void died() override;
  wire::Micros now() const override { return agenda_.now(); }
  void reply(const wire::Reply& reply) override;
  std::vector<wire::Endpoint> open_sockets(const wire::Assignment& assignment) override;
  void transmit(daemon::Local from, const wire::Endpoint& to, wire::ByteView bytes) override;
  std::optional<daemon::KeptJournal> find_journal(std::uint64_t run,
                                                  std::optional<wire::Seat> seat) override;
  std::unique_ptr<wire::Storage> create_journal(std::uint64_t run, wire::Seat seat) override;
  std::unique_ptr<wire::Storage> create_temporary_file() override;
  void crash() override { kill(); }
  void pause(wire::Micros duration) override;
  void log(const std::string& /*line*/) override {}

  Cluster& cluster_;
  Agenda& agenda_;
  std::uint32_t number_;
  std::map<std::pair<std::uint64_t, wire::Seat>, wire::Bytes> journals_;
  wire::Bytes spool_;
  std::optional<daemon::Daemon> daemon_;
  std::optional<ConnectionId> line_;
  /// Counts the openings of sockets. Those of an earlier one are closed.
  std::uint32_t sockets_ = 0;
  wire::Micros alarm_due_ = wire::forever;
  wire::Micros paused_until_{};
  std::list<std::function<void()>> backlog_;
};

}  // namespace chromesh::coordinator
