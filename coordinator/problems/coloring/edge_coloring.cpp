#include "chromesh/coordinator/problems/coloring/edge_coloring.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "chromesh/coordinator/problems/own_check.hpp"
#include "chromesh/node/coloring/events.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/topology/write.hpp"

namespace chromesh::coordinator {
namespace {

std::string chains_row(const ChainStats& chains) {
  std::uint64_t shifted = 0;
  for (const auto& [steps, number] : chains.by_steps) shifted += number;
  std::string text = fmt::format("{} colored greedily, {} by chains",
                                 count_of(chains.greedy_edges, "edge"), shifted);
  if (shifted > 0) {
    text += fmt::format(" of up to {} and {}", count_of(chains.by_steps.rbegin()->first, "step"),
                        count_of(chains.longest_chain, "edge"));
  }
  return text;
}

}  // namespace

EdgeColoring::EdgeColoring(const Job& job) : job_(job), open_at_start_(job.open_edges()) {
  if (dynamic_cast<const coloring::ChainAlgorithm*>(job.algorithm.get()) != nullptr) {
    chains_.emplace(job);
  }
}

bool EdgeColoring::log_changes(std::ostream& out) {
  if (chains_) chains_->write_to(out);
  return chains_.has_value();
}

void EdgeColoring::keep_changes() {
  if (chains_) chains_->keep();
  open_.emplace();
}

void EdgeColoring::event(Round round, VertexId vertex, const Event& event) {
  if (!chains_) return;
  chains_->add(round, vertex, event);
  if (open_) (*open_)[round] = chains_->open_edges();
}

std::string EdgeColoring::check(const RunResult& result) {
  solution_ = proper_part(job_, result);
  if (chains_) {
    chains_->finish();
    // The chains of a run that went wrong need not be whole.
    if (!result.succeeded() || !solution_.flaw.empty() || result.stats.late_messages > 0 ||
        !result.stats.lost_daemons.empty())
      chains_->forget();
  }
  return solution_.flaw.empty() ? own_check(job_, result) : solution_.flaw;
}

std::span<const topology::Format> EdgeColoring::formats(View view) const {
  return view == View::by_edge ? topology::coloring_output_formats()
                               : topology::schedule_output_formats();
}

void EdgeColoring::write(std::ostream& out, View view, topology::Format format,
                         const RunResult& /*result*/) const {
  const auto writer = view == View::by_edge ? topology::write_coloring : topology::write_schedule;
  if (!job_.may_change()) return writer(out, job_.graph, solution_.coloring, format);
  const History::Snapshot last = job_.history->snapshot();
  writer(out, last.graph, last.select(solution_.coloring), format);
}

bool EdgeColoring::is_worth_writing(const RunResult& result, Destination destination) const {
  return result.succeeded() || solution_.newly_colored_edges > 0 ||
         destination != Destination::occupied;
}

std::string EdgeColoring::advice(const std::string& written_to) const {
  if (written_to.empty())
    return "The run colored no edge, so the earlier output was left as it was.\n";
  return fmt::format("The proper partial coloring went to {}; --initial continues it.\n",
                     written_to);
}

Problem::Summary EdgeColoring::summary(const RunResult& result) const {
  const std::uint64_t edges = job_.history->edges();
  Summary summary{result.succeeded()
                      ? fmt::format("Colored {} with {} (at most {} allowed); verified",
                                    count_of(edges, "edge"), count_of(solution_.colors, "color"),
                                    solution_.palette)
                      : fmt::format("Did not succeed; there is a color for {} of {}",
                                    edges - solution_.uncolored_edges, count_of(edges, "edge"))};
  // A run that failed has colors whose events never came, and events whose colors were lost.
  if (chains_ && result.succeeded() && result.stats.lost_daemons.empty())
    summary.rows.emplace_back("chains", chains_row(chains_->stats()));
  if (!job_.options.initial.empty()) {
    summary.rows.emplace_back(
        "initial",
        fmt::format("recolored {} of the {} that had a color; {} had none",
                    solution_.recolored_edges,
                    count_of(job_.graph.edges.size() - open_at_start_, "edge"), open_at_start_));
  }
  return summary;
}

void EdgeColoring::add_stats(Json& stats) const {
  stats.update({{"palette", solution_.palette},
                {"colors", solution_.colors},
                {"uncolored_edges", solution_.uncolored_edges},
                {"recolored_edges", solution_.recolored_edges},
                {"chains", nullptr}});
  if (!chains_) return;
  if (const std::optional<Repairs>& repairs = chains_->repairs()) {
    for (std::size_t i = 0; i < repairs->costs().size(); ++i) {
      stats["changes"][i].update({{"recolored_edges", repairs->costs()[i].recolored_edges},
                                  {"reach", repairs->costs()[i].reach}});
    }
  }
  const ChainStats& chains = chains_->stats();
  Json by_steps = Json::object();
  for (const auto& [steps, number] : chains.by_steps) by_steps[std::to_string(steps)] = number;
  stats["chains"] = {{"by_steps", by_steps},
                     {"greedy_edges", chains.greedy_edges},
                     {"longest_chain", chains.longest_chain},
                     {"shifted_edges", chains.shifted_edges},
                     {"epochs", chains.epochs}};
}

}  // namespace chromesh::coordinator
