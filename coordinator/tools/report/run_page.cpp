#include "chromesh/coordinator/tools/report/run_page.hpp"

#include <filesystem>
#include <nlohmann/json.hpp>

#include "chromesh/coordinator/tools/report/drawing.hpp"
#include "chromesh/coordinator/tools/report/page.hpp"
#include "chromesh/coordinator/tools/report/plan_table.hpp"

namespace chromesh::coordinator {
namespace {

constexpr std::size_t most_buckets = 600;
constexpr std::size_t most_faults = 500;

}  // namespace

void RunPage::Bucket::add(const Bucket& later) {
  last = later.last;
  traffic.add(later.traffic);
  slowest_seconds = std::max(slowest_seconds, later.slowest_seconds);
  messages.resize(std::max(messages.size(), later.messages.size()));
  for (std::size_t stage = 0; stage < later.messages.size(); ++stage)
    messages[stage] += later.messages[stage];
}

void RunPage::round(const RoundRecord& record) {
  slowness_.add(record);
  const auto stage =
      static_cast<std::size_t>(std::ranges::find(stages_, record.stage) - stages_.begin());
  if (stage == stages_.size()) stages_.emplace_back(record.stage);
  Bucket one{record.round, record.round, record, record.round_seconds};
  one.traffic.active_rounds = 1;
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

void RunPage::write(std::ostream& out, const FinishedRun& run, std::string_view graph_path,
                    const Json* audit) const {
  Json buckets = Json::array();
  for (const Bucket& bucket : buckets_) {
    const TimeSplit& split = bucket.traffic.split;
    buckets.push_back({{"first", run.job.algorithm->round_number(bucket.first)},
                       {"last", run.job.algorithm->round_number(bucket.last)},
                       {"rounds", bucket.traffic.active_rounds},
                       {"uncolored", run.problem.open_edges(bucket.last)},
                       {"slowestMs", bucket.slowest_seconds * 1e3},
                       {"seconds", bucket.traffic.round_seconds},
                       {"split", {split.control, split.links, split.resends, split.computing}},
                       {"barrierFree", bucket.traffic.barrier_free_seconds},
                       {"messages", bucket.messages}});
  }
  const Excerpt excerpt = excerpt_of(run.job.network, run.problem.focus());
  Json data{{"title", graph_path == "-" ? "standard input"
                                        : std::filesystem::path(graph_path).filename().string()},
            {"stats", stats_of(run)},
            {"flaw", run.result.flaw},
            {"audit", audit != nullptr ? *audit : Json()},
            {"drawing", drawing_of(run.job.network, excerpt)},
            {"stages", stages_},
            {"buckets", buckets},
            {"roundsPerBucket", rounds_per_bucket_},
            {"plan", plan_table(run.job)},
            {"faults", faults_},
            {"slowness", slowness_.json(run, excerpt)},
            {"messageSizes", run.result.stats.message_sizes}};
  add_absences(data["drawing"], run.job, excerpt);
  run.problem.add_report(run.result, excerpt, data);
  write_page(out, "run.html",
             {"elements.js", "figures.js", "charts.js", "spreads.js", "graph_view.js", "drawing.js",
              "values.js", "slow_map.js", "timing.js", "run.js"},
             data);
}

}  // namespace chromesh::coordinator
