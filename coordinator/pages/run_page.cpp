#include "chromesh/coordinator/pages/run_page.hpp"

#include <filesystem>
#include <nlohmann/json.hpp>
#include <sstream>

#include "chromesh/coordinator/pages/drawing.hpp"
#include "chromesh/coordinator/pages/page.hpp"
#include "chromesh/coordinator/reports/run_report.hpp"
#include "chromesh/node/coloring/events.hpp"

namespace chromesh::coordinator {
namespace {

constexpr std::size_t most_buckets = 600;
constexpr std::size_t most_faults = 500;

}  // namespace

void RunPage::Bucket::add(const Bucket& later) {
  last = later.last;
  rounds += later.rounds;
  colored_edges = later.colored_edges;
  slowest_seconds = std::max(slowest_seconds, later.slowest_seconds);
  messages.resize(std::max(messages.size(), later.messages.size()));
  for (std::size_t stage = 0; stage < later.messages.size(); ++stage)
    messages[stage] += later.messages[stage];
}

void RunPage::begin(const Network& network, const Algorithm& algorithm) {
  watcher_.begin(network, algorithm);
}

void RunPage::event(VertexId vertex, const Event& event) {
  using coloring::EventKind;
  watcher_.event(vertex, event);
  // A chain colors the first edge of its first fan.
  const bool first_of_chain = event.kind == raw(EventKind::shifted_fan_edge) &&
                              event.values[2] == 1 && event.values[3] == 1;
  if (first_of_chain || event.kind == raw(EventKind::greedy_edge) ||
      event.kind == raw(EventKind::committed_chain)) {
    ++colored_edges_;
  }
}

void RunPage::round(const RoundRecord& record) {
  const auto stage =
      static_cast<std::size_t>(std::ranges::find(stages_, record.stage) - stages_.begin());
  if (stage == stages_.size()) stages_.emplace_back(record.stage);
  Bucket one{record.round, record.round, 1, colored_edges_, record.round_seconds};
  one.messages.resize(stage + 1);
  one.messages[stage] = record.messages;

  if (rounds_++ % rounds_per_bucket_ != 0) return buckets_.back().add(one);
  if (buckets_.size() == most_buckets) {
    for (std::size_t i = 0; i < most_buckets / 2; ++i) {
      buckets_[2 * i].add(buckets_[2 * i + 1]);
      buckets_[i] = buckets_[2 * i];
    }
    buckets_.resize(most_buckets / 2);
    rounds_per_bucket_ *= 2;
  }
  buckets_.push_back(std::move(one));
}

void RunPage::fault(const std::string& line) {
  if (faults_.size() < most_faults) faults_.emplace_back(rounds_, line.substr(0, 300));
}

void RunPage::write(std::ostream& out, const Job& job, const RunResult& result,
                    std::string_view graph_path, std::string_view audit_json) {
  using Json = nlohmann::json;
  const RunReport report{job.entry.name, job.options, result, watcher_.finish()};
  std::ostringstream stats;
  write_stats_json(stats, report);
  // As with --chains: those of a run that went wrong need not be whole.
  if (!result.succeeded() || result.stats.late_messages > 0) chains_.clear();

  std::map<std::size_t, std::uint64_t> lengths;
  for (const ShiftedChain& chain : chains_) {
    if (!chain.is_greedy()) ++lengths[edges_of(job.network, chain).size()];
  }
  const auto colored_at_start = static_cast<std::uint64_t>(std::ranges::count_if(
      job.options.initial, [](std::uint32_t color) { return color != topology::uncolored; }));
  Json buckets = Json::array();
  for (const Bucket& bucket : buckets_) {
    const std::uint64_t colored =
        std::min(colored_at_start + bucket.colored_edges, result.stats.edges);
    buckets.push_back({{"first", job.algorithm->round_number(bucket.first)},
                       {"last", job.algorithm->round_number(bucket.last)},
                       {"rounds", bucket.rounds},
                       {"uncolored", result.stats.edges - colored},
                       {"slowestMs", bucket.slowest_seconds * 1e3},
                       {"messages", bucket.messages}});
  }
  const Json data{
      {"title", graph_path == "-" ? "standard input"
                                  : std::filesystem::path(graph_path).filename().string()},
      {"stats", Json::parse(stats.str())},
      {"flaw", result.flaw},
      {"audit", audit_json.empty() ? Json() : Json::parse(audit_json)},
      {"drawing", drawing_of(job, result, chains_)},
      {"stages", stages_},
      {"buckets", buckets},
      {"roundsPerBucket", rounds_per_bucket_},
      {"faults", faults_},
      {"messageSizes", result.stats.message_sizes},
      {"chainLengths", lengths}};
  write_page(out, "run.html", {"elements.js", "charts.js", "drawing.js", "run.js"},
             data.dump(-1, ' ', false, Json::error_handler_t::replace));
}

}  // namespace chromesh::coordinator
