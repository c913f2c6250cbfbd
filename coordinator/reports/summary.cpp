#include <fmt/format.h>

#include "chromesh/coordinator/reports/run_report.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

std::string row(std::string_view label, const std::string& text) {
  return fmt::format("  {:<12}{}\n", label, text);
}

std::string headline(const RunReport& report) {
  const RunStats& stats = report.result.stats;
  if (stats.palette == 0) {
    return fmt::format("{} {}", report.result.succeeded() ? "Ran" : "Stopped", report.algorithm);
  }
  if (report.result.succeeded()) {
    return fmt::format("Colored {} with {} (at most {} allowed); verified",
                       count_of(stats.edges, "edge"), count_of(stats.colors, "color"),
                       stats.palette);
  }
  return fmt::format("Did not succeed; there is a color for {} of {}",
                     stats.edges - stats.uncolored_edges, count_of(stats.edges, "edge"));
}

std::string chains_row(const ChainStats& chains) {
  std::uint64_t shifted = 0;
  for (const auto& [steps, number] : chains.by_steps) shifted += number;
  std::string text = fmt::format("{} colored greedily, {} by chains",
                                 count_of(chains.greedy_edges, "edge"), shifted);
  if (shifted > 0) {
    text += fmt::format(" of up to {} and {}", count_of(chains.by_steps.rbegin()->first, "step"),
                        count_of(chains.longest_chain, "edge"));
  }
  return row("chains", text);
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

}  // namespace

std::string summary(const RunReport& report) {
  const RunStats& stats = report.result.stats;
  std::string text = headline(report) + ".\n";
  text += row("graph",
              fmt::format("{}, {}, max degree {}", count_of(stats.vertices, "vertex", "vertices"),
                          count_of(stats.edges, "edge"), stats.max_degree));
  text +=
      row("run", fmt::format("{}, mode {}, {:.2f} s after {:.2f} s of setup", report.algorithm,
                             name_of(report.options.mode), stats.run_seconds, stats.setup_seconds));
  text += row("rounds", fmt::format("{} ({} active)", stats.rounds_exact, stats.active_rounds));
  text += row("messages", fmt::format("{}, the largest of {} bits (cap {})", stats.messages,
                                      stats.max_message_bits, stats.bandwidth_bits));
  // A run that failed has colors whose events never came, and events whose colors were lost.
  if (report.chains && report.result.succeeded()) text += chains_row(*report.chains);
  if (const topology::Coloring& initial = report.options.initial; !initial.empty()) {
    const auto open = static_cast<std::uint64_t>(std::ranges::count(initial, topology::uncolored));
    text += row("initial",
                fmt::format("recolored {} of the {} that had a color; {} had none",
                            stats.recolored_edges, count_of(stats.edges - open, "edge"), open));
  }
  text += troubles_row(stats);
  if (report.options.round_deadline.count() > 0) {
    const std::string_view fate =
        report.result.succeeded() ? "; the coloring survived" : "; the coloring did not survive";
    const bool tested = report.result.succeeded() || stats.late_messages > 0;
    text +=
        row("deadline", fmt::format("{} late and lost{}", count_of(stats.late_messages, "message"),
                                    stats.palette > 0 && tested ? fate : ""));
  }
  if (!stats.transcript.empty()) text += row("transcript", stats.transcript);
  return text;
}

}  // namespace chromesh::coordinator
