// A vertex must do the same when it is the only one in its process.
#include <fmt/format.h>

#include "chromesh/coordinator/tools/audit/checks.hpp"
#include "chromesh/coordinator/tools/audit/replay.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

std::string compare_outputs(const Baseline& baseline, VertexId vertex, std::vector<Color> output) {
  const Network& network = baseline.job.network;
  output.resize(network.degree(vertex), no_color);
  for (std::uint32_t port = 0; port < output.size(); ++port) {
    const std::uint32_t edge = network.edges(vertex)[port];
    const bool is_source = network.graph().edges[edge].source == network.position(vertex);
    const topology::Coloring& ends =
        is_source ? baseline.result.at_source : baseline.result.at_target;
    if (raw(output[port]) != ends[edge]) return fmt::format("gave another output on port {}", port);
  }
  return {};
}

}  // namespace

Finding check_isolation(const Baseline& baseline, const std::string& executable) {
  const Job& job = baseline.job;
  const Recording& recording = baseline.recording;
  std::uint64_t messages = 0;
  bool sandboxed = true;
  for (const auto& [vertex, transcript] : recording.transcripts) {
    Replay replay =
        replay_alone(executable, job, vertex, transcript.received, recording.active_rounds.back());
    const std::vector<LoggedMessage> sent = transcript.sent.sorted();
    if (replay.trouble.empty()) {
      const auto difference = first_difference(job, sent, replay.sent.sorted());
      replay.trouble =
          difference ? "sent " + *difference : compare_outputs(baseline, vertex, replay.output);
    }
    if (!replay.trouble.empty()) {
      return {"isolation", Finding::Verdict::failed,
              fmt::format("alone in a fresh process, vertex {} {}", job.network.label(vertex),
                          replay.trouble)};
    }
    messages += sent.size();
    sandboxed = sandboxed && replay.sandboxed;
  }
  const std::size_t replayed = recording.transcripts.size();
  return {"isolation", Finding::Verdict::passed,
          fmt::format(
              "{} {}, each alone in a fresh process {}, sent the same {} and gave the same outputs",
              replayed == job.network.vertices() ? "all"
                                                 : fmt::format("a sample of {} of the", replayed),
              count_of(job.network.vertices(), "vertex", "vertices"),
              sandboxed ? "with no files, sockets or clock" : "that could not be sandboxed",
              count_of(messages, "message"))};
}

}  // namespace chromesh::coordinator
