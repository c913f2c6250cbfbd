#include "faults/simulated_cluster.hpp"

#include <deque>
#include <random>

#include "chromesh/coordinator/control/controller.hpp"
#include "chromesh/node/daemon/daemon.hpp"
#include "support/memory_storage.hpp"

namespace chromesh::testing {
namespace {

using namespace std::chrono_literals;
using coordinator::ConnectionId;
using wire::Micros;

/// The clock, the dice and the blows that are left.
struct Fate {
  Adversity left;
  std::mt19937_64 random{left.seed};
  Micros now = 1s;
  std::multimap<Micros, std::function<void()>> agenda = {};
  ClusterRun run = {};

  Micros up_to(Micros most) {
    return Micros(random() % static_cast<std::uint64_t>(most.count() + 1));
  }
  bool chance(double odds) { return static_cast<double>(random() % 1'000'000) < odds * 1e6; }
  void after(Micros delay, std::function<void()> action) {
    agenda.emplace(now + delay, std::move(action));
  }
  bool strikes(int& blows) {
    if (blows == 0 || !chance(left.blow_chance)) return false;
    --blows;
    return true;
  }
};

/// A process that can die in the middle of anything. Its code runs on, but to no effect.
class Mortal {
 public:
  Mortal(Fate& fate, int& kills) : fate_(fate), kills_(kills) {}
  virtual ~Mortal() = default;

  /// Asked before each effect.
  bool survives() {
    if (alive_ && fate_.strikes(kills_)) kill();
    return alive_;
  }

  void kill() {
    if (!std::exchange(alive_, false)) return;
    ++fate_.run.kills;
    died();
  }

 protected:
  class Disk final : public MemoryStorage {
   public:
    Disk(wire::Bytes& bytes, Mortal& owner) : MemoryStorage(bytes), owner_(owner) {}

    void truncate(std::uint64_t size) override {
      if (owner_.survives()) MemoryStorage::truncate(size);
    }
    void append(wire::ByteView bytes) override {
      if (!owner_.alive_) return;
      if (owner_.survives()) return MemoryStorage::append(bytes);
      ++owner_.fate_.run.torn_writes;
      MemoryStorage::append(bytes.first(owner_.fate_.random() % (bytes.size() + 1)));
    }

   private:
    Mortal& owner_;
  };

  virtual void died() = 0;

  Fate& fate_;
  int& kills_;
  bool alive_ = false;
};

class Node;

/// A TCP connection: in order each way, and each end learns of its end in its own time.
struct Line {
  Node* node = nullptr;
  bool coordinator_listens = true;
  Micros upward_at{};
  Micros downward_at{};
};

class Cluster final : public Mortal, public coordinator::Connections {
 public:
  Cluster(Fate& fate, const topology::Graph& graph, const AlgorithmEntry& entry,
          const coordinator::JobOptions& options, std::uint32_t daemons, Micros timeout)
      : Mortal(fate, fate.left.coordinator_kills),
        algorithms{entry},
        options_{.remote = true, .timeout = timeout},
        job_(graph, entry, options),
        placement_(job_.network, daemons) {}

  void start();
  bool done() const { return alive_ && controller_->done(); }
  Checked finish() {
    spare();
    coordinator::RunResult result = controller_->finish();
    fate_.run.journal_bytes = disk_.size();
    const auto problem = problem_for(job_);
    result.flaw = problem->check(result);
    return {result, *problem};
  }

  std::optional<ConnectionId> dial(Node& node);
  void send_up(ConnectionId id, const wire::Reply& reply);
  void sever(ConnectionId id);

  std::vector<AlgorithmEntry> algorithms;
  /// By port number, less one: whose socket it is, and in which of its lives.
  std::vector<std::tuple<Node*, int, daemon::Local>> sockets;

 private:
  void send(ConnectionId id, const wire::Order& order) override;
  void hang_up(ConnectionId id) override;
  void died() override;
  void spare() { fate_.run.spare_blows += std::exchange(kills_, 0); }
  void tick(int life);
  void in_order(Micros& last_at, std::function<void()> action);

  coordinator::ControlOptions options_;
  coordinator::Job job_;
  coordinator::Placement placement_;
  wire::Bytes disk_;
  std::optional<coordinator::RunJournal> journal_;
  std::optional<coordinator::Controller> controller_;
  std::deque<Line> lines_;
  int life_ = 0;
};

class Node final : public Mortal, public daemon::Environment {
 public:
  Node(Fate& fate, Cluster& cluster, std::optional<wire::Seat> seat)
      : Mortal(fate, fate.left.daemon_kills), cluster_(cluster), seat_(seat) {}

  void start() {
    if (fate_.left.amnesia && life_ > 0) {
      for (auto& [name, bytes] : disk_) bytes.resize(bytes.size() / 2);
    }
    alive_ = true;
    ++life_;
    paused_until_ = {};
    daemon_.emplace(*this, cluster_.algorithms, seat_);
    dial(life_);
  }

  void hear(ConnectionId id, const wire::Bytes& bytes) {
    act(life_, [=, this] {
      if (line_ != id) return;
      wire::Order order = wire::decode_order(bytes);
      if (const auto* fault = std::get_if<wire::Fault>(&order)) {
        fate_.run.faults.push_back(*fault);
      }
      // Short pieces cut entries in two, and let kills fall between them.
      if (auto* fetch = std::get_if<wire::Fetch>(&order)) {
        ++fate_.run.log_pieces;
        fetch->most_bytes = static_cast<std::uint32_t>(1 + fate_.random() % 2000);
      }
      if (std::holds_alternative<wire::ListRequest>(order)) ++fate_.run.listings;
      if (std::holds_alternative<wire::Open>(order)) fate_.run.round_bytes += bytes.size();
      daemon_->obey(std::move(order), fate_.now);
    });
  }

  void lose(ConnectionId id) {
    act(life_, [=, this] {
      if (line_ != id) return;
      line_.reset();
      daemon_->disconnected();
      dial(life_);
    });
  }

 private:
  void act(int life, const std::function<void()>& action) {
    if (!alive_ || life != life_) return;
    if (fate_.now < paused_until_ || !backlog_.empty()) {
      backlog_.push_back(action);
    } else {
      perform(action);
    }
  }

  void perform(const std::function<void()>& action) {
    action();
    daemon_->advance(fate_.now);
    const Micros due = std::max(daemon_->next_due(), fate_.now);
    if (due == wire::forever || !alarms_.insert(due).second) return;
    fate_.after(due - fate_.now, [this, due] {
      alarms_.erase(due);
      act(life_, [] {});
    });
  }

  void pause(Micros duration) override {
    paused_until_ = fate_.now + std::min<Micros>(duration, 1h);
    fate_.after(paused_until_ - fate_.now, [this] {
      while (alive_ && fate_.now >= paused_until_ && !backlog_.empty()) {
        const std::function<void()> action = std::move(backlog_.front());
        backlog_.pop_front();
        perform(action);
      }
    });
  }

  void dial(int life) {
    fate_.after(fate_.up_to(20ms), [this, life] {
      if (!alive_ || life != life_ || daemon_->ending()) return;
      line_ = cluster_.dial(*this);
      if (!line_) dial(life);
    });
  }

  void died() override {
    backlog_.clear();
    if (line_) cluster_.sever(*std::exchange(line_, {}));
    fate_.after(fate_.up_to(30ms), [this] { start(); });
  }

  void reply(const wire::Reply& reply) override {
    if (survives() && line_) cluster_.send_up(*line_, reply);
  }

  std::vector<wire::Endpoint> open_sockets(const wire::Assignment& assignment) override {
    std::vector<wire::Endpoint> endpoints;
    first_socket_ = cluster_.sockets.size();
    for (daemon::Local vertex = 0; vertex < assignment.hosted.size(); ++vertex) {
      cluster_.sockets.emplace_back(this, life_, vertex);
      endpoints.push_back({{}, static_cast<std::uint16_t>(cluster_.sockets.size())});
    }
    return endpoints;
  }

  void transmit(daemon::Local /*from*/, const wire::Endpoint& to, wire::ByteView bytes) override {
    if (!survives()) return;
    deliver(to.port - 1U, bytes, fate_.left.latency);
    if (!fate_.chance(fate_.left.replay_chance)) return;
    ++fate_.run.replays;
    deliver(to.port - 1U, bytes, fate_.up_to(50ms));
    deliver(fate_.random() % cluster_.sockets.size(), bytes, fate_.up_to(1ms));
  }

  void deliver(std::size_t socket, wire::ByteView view, Micros delay) {
    fate_.after(delay, [this, socket, bytes = wire::Bytes(view.begin(), view.end())] {
      const auto [node, life, vertex] = cluster_.sockets.at(socket);
      node->act(life, [=, node = node, vertex = vertex] {
        if (socket >= node->first_socket_) node->daemon_->receive(vertex, bytes, node->fate_.now);
      });
    });
  }

  std::optional<daemon::KeptJournal> find_journal(std::uint64_t run,
                                                  std::optional<wire::Seat> /*seat*/) override {
    for (auto& [name, bytes] : disk_) {
      if (!alive_ || name.first != run || bytes.empty()) continue;
      return daemon::KeptJournal{name.second, std::make_unique<Disk>(bytes, *this)};
    }
    return {};
  }

  std::unique_ptr<wire::Storage> create_journal(std::uint64_t run, wire::Seat seat) override {
    return std::make_unique<Disk>(disk_[{run, seat}], *this);
  }

  std::unique_ptr<wire::Storage> create_temporary_file() override {
    spool_.clear();
    return std::make_unique<MemoryStorage>(spool_);
  }

  void crash() override { kill(); }
  void log(const std::string& /*line*/) override {}

  Cluster& cluster_;
  std::optional<wire::Seat> seat_;
  std::map<std::pair<std::uint64_t, wire::Seat>, wire::Bytes> disk_;
  wire::Bytes spool_;
  std::optional<daemon::Daemon> daemon_;
  std::optional<ConnectionId> line_;
  int life_ = 0;
  std::size_t first_socket_ = 0;
  std::set<Micros> alarms_;
  Micros paused_until_{};
  std::deque<std::function<void()>> backlog_;
};

void Cluster::start() {
  alive_ = true;
  const bool resume = life_++ > 0;
  if (resume) ++fate_.run.resumes;
  fate_.run.log = {};
  controller_.reset();
  journal_.emplace(
      job_, coordinator::RunJournal::Options{.daemons = placement_.seats(), .resume = resume},
      std::make_unique<Disk>(disk_, *this), fate_.run.log);
  controller_.emplace(job_, options_, placement_, *journal_, *this, fate_.run.log, fate_.now);
  tick(life_);
}

void Cluster::tick(int life) {
  if (!alive_ || life != life_) return;
  controller_->tick(fate_.now);
  fate_.after(50ms, [this, life] { tick(life); });
}

void Cluster::died() {
  for (std::size_t id = 0; id < lines_.size(); ++id) hang_up(ConnectionId{id});
  fate_.after(fate_.up_to(100ms), [this] { start(); });
}

void Cluster::in_order(Micros& last_at, std::function<void()> action) {
  last_at = std::max(last_at, fate_.now + 50us + fate_.up_to(200us));
  fate_.after(last_at - fate_.now, std::move(action));
}

std::optional<ConnectionId> Cluster::dial(Node& node) {
  if (!alive_) return {};
  const ConnectionId id{lines_.size()};
  lines_.push_back({&node});
  controller_->connected(id);
  return id;
}

void Cluster::send(ConnectionId id, const wire::Order& order) {
  Line& line = lines_[raw(id)];
  // Daemons that have been dismissed do not come back for a resumed coordinator.
  if (controller_->done()) spare();
  if (!survives() || !line.coordinator_listens) return;
  in_order(line.downward_at,
           [&line, id, bytes = wire::encode_order(order)] { line.node->hear(id, bytes); });
}

void Cluster::send_up(ConnectionId id, const wire::Reply& reply) {
  if (fate_.strikes(fate_.left.broken_connections)) return sever(id);
  Line& line = lines_[raw(id)];
  if (line.upward_at == wire::forever) return;
  in_order(line.upward_at, [this, &line, id, bytes = wire::encode_reply(reply)] {
    wire::Reply heard = wire::decode_reply(bytes);
    if (std::holds_alternative<wire::Report>(heard)) fate_.run.round_bytes += bytes.size();
    if (line.coordinator_listens) controller_->received(id, std::move(heard), fate_.now);
  });
}

void Cluster::hang_up(ConnectionId id) {
  Line& line = lines_[raw(id)];
  line.coordinator_listens = false;
  in_order(line.downward_at, [&line, id] { line.node->lose(id); });
}

// The coordinator may hear of it only after the daemon is back on a new connection.
void Cluster::sever(ConnectionId id) {
  Line& line = lines_[raw(id)];
  if (line.upward_at == wire::forever) return;
  line.upward_at =
      std::max(line.upward_at, fate_.now + (fate_.left.fixed_seats ? fate_.up_to(40ms) : 0ms));
  in_order(line.upward_at, [this, &line, id] {
    if (std::exchange(line.coordinator_listens, false))
      controller_->disconnected(id, "", fate_.now);
  });
  line.upward_at = wire::forever;
  in_order(line.downward_at, [&line, id] { line.node->lose(id); });
}

}  // namespace

ClusterRun run_cluster(const topology::Graph& graph, const AlgorithmEntry& entry,
                       const coordinator::JobOptions& options, std::uint32_t daemons,
                       const Adversity& adversity, Micros timeout) {
  Fate fate{adversity};
  Cluster cluster(fate, graph, entry, options, daemons, timeout);
  std::deque<Node> nodes;
  for (wire::Seat seat = 0; seat < daemons; ++seat) {
    nodes.emplace_back(fate, cluster, adversity.fixed_seats ? std::optional(seat) : std::nullopt)
        .start();
  }
  const Micros start = fate.now;
  cluster.start();
  while (!cluster.done()) {
    const auto next = fate.agenda.extract(fate.agenda.begin());
    fate.now = next.key();
    next.mapped()();
  }
  fate.run.result = cluster.finish();
  fate.run.spare_blows += fate.left.daemon_kills + fate.left.broken_connections;
  fate.run.elapsed = fate.now - start;
  return std::move(fate.run);
}

}  // namespace chromesh::testing
