#include "faults/simulated_cluster.hpp"

#include <random>

#include "chromesh/coordinator/engines/virtual/virtual_run.hpp"
#include "support/encoded.hpp"

namespace chromesh::testing {
namespace {

using namespace std::chrono_literals;
using wire::Micros;

class HostileWorld final : public coordinator::World {
 public:
  HostileWorld(const Adversity& adversity, ClusterRun& run)
      : left_(adversity), random_(adversity.seed), run_(run) {}

 private:
  Micros up_to(Micros most) {
    return Micros(random_() % static_cast<std::uint64_t>(most.count() + 1));
  }
  bool chance(double odds) { return static_cast<double>(random_() % 1'000'000) < odds * 1e6; }
  bool strikes(int& blows) {
    if (blows == 0 || !chance(left_.blow_chance)) return false;
    --blows;
    return true;
  }

  Micros time_for(Wait wait) override {
    switch (wait) {
      case Wait::datagram:
        return left_.latency;
      case Wait::control_message:
        return 50us + up_to(200us);
      case Wait::dial:
        return up_to(20ms);
      case Wait::notice_of_closure:
        return left_.fixed_seats ? up_to(40ms) : 0ms;
      case Wait::restart:
        break;
    }
    return up_to(chance(0.5) ? 30ms : 100ms);
  }

  bool kills(Role role) override {
    return strikes(role == Role::daemon ? left_.daemon_kills : left_.coordinator_kills);
  }
  bool breaks_connection() override { return strikes(left_.broken_connections); }

  std::size_t tear(std::size_t bytes) override {
    ++run_.torn_writes;
    return random_() % (bytes + 1);
  }

  void died(Role role, wire::Bytes& journal) override {
    ++run_.kills;
    if (role == Role::coordinator) ++run_.resumes;
    if (role == Role::daemon && left_.amnesia) journal.resize(journal.size() / 2);
  }

  void coordinator_starts() override { run_.log = {}; }

  void ended(Micros elapsed, const wire::Bytes& journal) override {
    run_.elapsed = elapsed;
    run_.journal_bytes = journal.size();
    run_.spare_blows = left_.daemon_kills + left_.coordinator_kills + left_.broken_connections;
  }

  // Messages pass through their encoding, as they do on sockets.
  void carry(wire::Order& order) override {
    const wire::Bytes bytes = testing::encoded(order);
    order = wire::decode_order(bytes);
    if (const auto* fault = std::get_if<wire::Fault>(&order)) run_.faults.push_back(*fault);
    // Short pieces cut entries in two, and let kills fall between them.
    if (auto* fetch = std::get_if<wire::Fetch>(&order)) {
      ++run_.log_pieces;
      fetch->most_bytes = static_cast<std::uint32_t>(1 + random_() % 2000);
    }
    if (std::holds_alternative<wire::ListRequest>(order)) ++run_.listings;
    if (std::holds_alternative<wire::Open>(order)) run_.round_bytes += bytes.size();
  }

  void carry(wire::Reply& reply) override {
    const wire::Bytes bytes = testing::encoded(reply);
    reply = wire::decode_reply(bytes);
    if (std::holds_alternative<wire::Report>(reply)) run_.round_bytes += bytes.size();
    if (const auto* ready = std::get_if<wire::Ready>(&reply)) {
      sockets_.insert(sockets_.end(), ready->endpoints.begin(), ready->endpoints.end());
    }
  }

  Strays strays(const wire::Endpoint& to) override {
    if (!chance(left_.replay_chance)) return {};
    ++run_.replays;
    return {{to, up_to(50ms)}, {sockets_[random_() % sockets_.size()], up_to(1ms)}};
  }

  Adversity left_;
  std::mt19937_64 random_;
  ClusterRun& run_;
  std::vector<wire::Endpoint> sockets_;
};

}  // namespace

ClusterRun run_cluster(const topology::Graph& graph, const AlgorithmEntry& entry,
                       const coordinator::JobOptions& options, std::uint32_t daemons,
                       const Adversity& adversity, Micros timeout) {
  ClusterRun run;
  HostileWorld world(adversity, run);
  const coordinator::Job job(graph, entry, options);
  coordinator::RunResult result = coordinator::run_cluster(
      job, {daemons, {.remote = true, .timeout = timeout}, true, adversity.fixed_seats}, world,
      run.log);
  const auto problem = problem_for(job);
  result.flaw = problem->check(result);
  run.result = {result, *problem};
  return run;
}

}  // namespace chromesh::testing
