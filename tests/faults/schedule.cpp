#include "faults/schedule.hpp"

#include "chromesh/topology/generators.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"

namespace chromesh::testing {
namespace {

using coordinator::FaultEvent;

constexpr std::array scheduled_algorithms{"branching", "branching", "adaptive", "vizing",
                                          "greedy",    "heartbeat", "flood"};
constexpr int most_tries = 40;

// The events of a schedule differ in duration, which tells them apart at the daemons. A cut that
// had to wait for its daemon comes shorter, and does not count.
bool reached_a_daemon(const FaultEvent& event, const ClusterRun& run) {
  using Given = wire::FaultKind;
  const Given kind = event.kind == FaultEvent::Kind::crash   ? Given::crash
                     : event.kind == FaultEvent::Kind::pause ? Given::pause
                                                             : Given::cut;
  return std::ranges::any_of(run.faults, [&](const wire::Fault& given) {
    return given.kind == kind && given.duration == event.duration;
  });
}

}  // namespace

CleanRun::CleanRun(const topology::Graph& graph, std::string_view algorithm_name,
                   const coordinator::JobOptions& options) {
  result = solve(graph, algorithm(algorithm_name), options, {}, {this});
}

void CleanRun::begin(const coordinator::Job& job) { algorithm_ = job.algorithm.get(); }

void CleanRun::round(const coordinator::RoundRecord& record) {
  rounds.push_back(algorithm_->round_number(record.round));
}

Schedule::Schedule(std::uint64_t seed, std::string algorithm_name)
    : name(std::move(algorithm_name)), random_(seed) {
  const std::uint32_t vertices = 4 + below(13);
  const std::uint32_t edges =
      std::min(vertices - 1 + below(vertices), vertices * (vertices - 1) / 2);
  if (name.empty()) name = scheduled_algorithms[below(scheduled_algorithms.size())];
  if (name == "heartbeat") options.algorithm_options["rounds"] = 12;
  if (below(2) == 0) options.cap_bits = 16;
  options.record_messages = seed % 3 == 0;
  // A flood from a vertex with no link sends nothing that a fault could hit.
  do {
    // On a sparse graph, `branching` seldom needs a chain.
    graph = name == "branching" && below(2) == 0
                ? topology::random_regular(vertices, vertices > 6 ? 6 : 2, random_())
                : topology::random_gnm(vertices, edges, random_());
    clean_.emplace(graph, name, options);
  } while (clean_->result.stats.messages == 0);
  daemons = below(2) == 0 ? vertices : 1 + below(4);
  draw_faults(seed);
}

void Schedule::draw_faults(std::uint64_t seed) {
  using Kind = FaultEvent::Kind;
  options.faults.seed = seed;
  options.faults.links = {{.drop = below(31) / 100.0,
                           .duplicate = below(30) / 100.0,
                           .corrupt = below(10) / 100.0,
                           .delay_ms = below(3),
                           .jitter_ms = below(8)},
                          {.between = graph.edges[0], .one_way = true, .drop = 0.6}};
  if (below(3) == 0) {
    coordinator::LinkRule& rule = options.faults.links[0];
    rule.jitter_shape = static_cast<wire::JitterShape>(below(4));
    rule.burst = {0.05, 0.5};
    rule.rate_kbit = 500 + below(5000);
    options.faults.control = {.delay_ms = static_cast<double>(below(12))};
    options.faults.vertices = {{below(graph.vertices()), static_cast<double>(below(9))}};
  }
  for (std::uint32_t events = below(4); events > 0; --events) {
    const std::size_t place = event_places_.emplace_back(below(clean_->rounds.size()));
    options.faults.events.push_back(
        {std::array{Kind::crash, Kind::pause, Kind::partition}[below(3)],
         clean_->rounds[place],
         {graph.edges[below(graph.edges.size())].target},
         wire::Micros(1000 * (1 + below(400)) + events)});
  }
  adversity = {.seed = seed,
               .blow_chance = std::array{0.003, 0.01, 0.05}[below(3)],
               .daemon_kills = static_cast<int>(below(8)),
               .coordinator_kills = static_cast<int>(below(3)),
               .broken_connections = static_cast<int>(below(3)),
               .replay_chance = 0.05,
               .fixed_seats = below(2) == 0};
}

void Schedule::change(const coordinator::FaultPlan& plan) {
  coordinator::JobOptions clean_options = options;
  clean_options.faults = plan;
  clean_.emplace(graph, name, clean_options);
  options.faults.changes = plan.changes;
  options.faults.whole_graph = plan.whole_graph;
}

std::string Schedule::sharpen(const ClusterRun& run) {
  std::string spared;
  const auto require = [&](std::string_view what, bool fired, double& chance, double most) {
    if (fired || chance == 0) return;
    spared += std::string(what) + "; ";
    chance = std::max(chance, std::min(3 * chance, most));
  };
  const coordinator::RunStats& stats = run.result.stats;
  coordinator::LinkRule& rule = options.faults.links[0];
  const auto require_on_links = [&](Incident incident, std::optional<double>& rate, double most) {
    if (rate) require(incident_names[raw(incident)], stats.datagrams[incident] > 0, *rate, most);
  };
  require_on_links(Incident::injected_drop, rule.drop, 0.4);
  require_on_links(Incident::injected_duplicate, rule.duplicate, 0.6);
  require_on_links(Incident::injected_corruption, rule.corrupt, 0.4);
  require_on_links(Incident::injected_delay, rule.delay_ms, 0);
  require_on_links(Incident::injected_delay, rule.jitter_ms, 0);
  if (options.round_deadline.count() > 0)
    require("late messages", stats.late_messages > 0, *rule.drop, 0.6);
  require("replays", run.replays > 0, adversity.replay_chance, 0.5);
  require("kills or broken connections", run.spare_blows == 0, adversity.blow_chance, 0.5);

  for (std::size_t i = 0; i < options.faults.events.size(); ++i) {
    FaultEvent& event = options.faults.events[i];
    if (reached_a_daemon(event, run)) continue;
    spared += "the event of round " + event.round + "; ";
    // A crash can take an order with it. Gaps can keep a run from its later rounds.
    std::size_t places = clean_->rounds.size();
    if (options.round_deadline.count() > 0) places = std::min(places, event_places_[i] / 2 + 4);
    event_places_[i] = below(places);
    event.round = clean_->rounds[event_places_[i]];
  }
  return spared;
}

void Schedule::run(const std::function<void(const ClusterRun&)>& check) {
  for (int tries = 1;; ++tries) {
    CAPTURE(name, tries);
    const ClusterRun faulty = run_cluster(graph, algorithm(name), options, daemons, adversity);
    INFO(faulty.result.reason);
    check(faulty);
    const std::string spared = sharpen(faulty);
    if (spared.empty()) return;
    INFO("never fired: " << spared);
    REQUIRE(tries < most_tries);
    adversity.seed = random_();
    options.faults.seed = random_();
  }
}

}  // namespace chromesh::testing
