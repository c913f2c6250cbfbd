#include <fmt/format.h>

#include "chromesh/coordinator/control/diagnosis.hpp"
#include "chromesh/coordinator/tools/report/stats.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

std::string row(std::string_view label, const std::string& text) {
  return fmt::format("  {:<12}{}\n", label, text);
}

std::string troubles_row(const RunStats& stats) {
  std::string text;
  const auto mention = [&](std::uint64_t number, std::string_view one, std::string_view many = {}) {
    if (number > 0) text += (text.empty() ? "" : ", ") + count_of(number, one, many);
  };
  mention(stats.retransmissions, "retransmission");
  mention(stats.restarts, "restart");
  mention(stats.resumed_rounds, "round from the journal", "rounds from the journal");
  mention(stats.datagrams[Incident::wrong_size] + stats.datagrams[Incident::unauthentic],
          "bad datagram");
  mention(stats.rejected_connections, "rejected connection");
  return text.empty() ? "" : row("network", text);
}

std::string change_rows(const Job& job) {
  const Network& network = job.network;
  std::uint64_t planned = 0;
  ShortList lost;
  for (const Change& change : job.history->changes()) {
    if (!change.lost) {
      ++planned;
    } else if (change.is_of_vertex()) {
      lost.add([&] {
        return fmt::format("vertex {} with {}", network.label(change.vertex),
                           count_of(change.edges.size(), "link"));
      });
    } else {
      const auto ends = network.ends_of(change.edges[0]);
      lost.add([&] {
        return "link " + network.label(ends[0].vertex) + " - " + network.label(ends[1].vertex);
      });
    }
  }
  if (planned + lost.size() == 0) return {};
  const std::string restarts = count_of(job.history->restarts(), "restart") + " of all programs";
  return (lost.size() > 0 ? row("lost", lost.join(", ")) : "") +
         row("changes", fmt::format("{} planned, {} lost; {}", planned, lost.size(), restarts));
}

std::string time_rows(const Job& job, const RunStats& stats) {
  if (stats.round_seconds == 0) return {};
  const auto percent = [&](double seconds) { return 100 * seconds / stats.round_seconds; };
  const TimeSplit& split = stats.split;
  std::string text =
      row("time",
          fmt::format(
              "{:.3f} s: {:.0f}% control path, {:.0f}% links, {:.0f}% resends, {:.0f}% computing",
              stats.round_seconds, percent(split.control), percent(split.links),
              percent(split.resends), percent(split.computing)));
  text += row("barrier",
              fmt::format("{:.0f}% of it; {:.3f} s if vertices waited only for their messages",
                          std::max(0.0, 100 - percent(stats.barrier_free_seconds)),
                          stats.barrier_free_seconds));
  if (stats.holdups.empty()) return text;
  const auto& [last, rounds, seconds] = stats.holdups[0];
  return text + row("slowest",
                    fmt::format("{}, last in {}, for {:.3f} s",
                                last.sender ? "link " + job.network.label(*last.sender, last.vertex)
                                            : "vertex " + job.network.label(last.vertex),
                                count_of(rounds, "round"), seconds));
}

}  // namespace

std::string summary(const FinishedRun& run) {
  const auto& [job, problem, result] = run;
  const RunStats& stats = result.stats;
  const Problem::Summary own = problem.summary(result);
  std::string text = own.headline + ".\n";
  text +=
      row("graph", fmt::format("{}, {}, max degree {}",
                               count_of(job.history->vertices(), "vertex", "vertices"),
                               count_of(job.history->edges(), "edge"), job.history->max_degree()));
  text += change_rows(job);
  text += row("run", fmt::format("{}, mode {}, {:.2f} s after {:.2f} s of setup", job.entry.name,
                                 stats.mode, stats.run_seconds, stats.setup_seconds));
  text += row("rounds", fmt::format("{} ({} active)", stats.rounds_exact, stats.active_rounds));
  text += row("messages", fmt::format("{}, the largest of {} bits (cap {})", stats.messages,
                                      stats.max_message_bits, job.parameters.cap_bits));
  for (const auto& [label, line] : own.rows) text += row(label, line);
  text += troubles_row(stats);
  const FaultPlan& plan = job.options.faults;
  if (stats.mode == "virtual" || stats.mode == "remote" || !plan.links.empty() || plan.control ||
      !plan.vertices.empty()) {
    text += time_rows(job, stats);
  }
  if (job.parameters.may_lose_messages) {
    std::string line = count_of(stats.late_messages, "message") + " late and lost";
    if (!problem.checked_name().empty() && (result.succeeded() || stats.late_messages > 0)) {
      line += fmt::format("; {} {}", problem.checked_name(),
                          result.succeeded() ? "survived" : "did not survive");
    }
    text += row("deadline", line);
  }
  if (!stats.transcript.empty()) text += row("transcript", stats.transcript);
  return text;
}

}  // namespace chromesh::coordinator
