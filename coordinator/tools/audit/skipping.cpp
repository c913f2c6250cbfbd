// Rounds in which a vertex has no message and asked for no step must not matter to it.
#include <fmt/format.h>

#include "chromesh/coordinator/tools/audit/checks.hpp"

namespace chromesh::coordinator {
namespace {

constexpr std::uint64_t most_steps = 10'000'000;
constexpr std::uint64_t most_rounds = 50'000;

/// Is stepped in each of `rounds`, besides those in which its program would be.
class Sleepless final : public VertexProgram {
 public:
  Sleepless(std::unique_ptr<VertexProgram> program, std::span<const Round> rounds)
      : program_(std::move(program)), rounds_(rounds) {}

  void step(Step& step) override {
    program_->step(step);
    while (!rounds_.empty() && rounds_.front() <= step.round()) rounds_ = rounds_.subspan(1);
    if (!rounds_.empty()) step.wake_at(rounds_.front());
  }
  std::vector<Color> output() const override { return program_->output(); }
  std::optional<std::int64_t> vertex_output() const override { return program_->vertex_output(); }

 private:
  std::unique_ptr<VertexProgram> program_;
  std::span<const Round> rounds_;
};

/// Up to `count` rounds from the first on, with no gap. An algorithm that uses slots tells their
/// lengths only by the numbers of their rounds, and may have no slot next to one that it uses.
std::vector<Round> unbroken_stretch(const Algorithm& algorithm, Round last, std::uint64_t count) {
  std::vector<Round> rounds{first_round};
  try {
    while (rounds.size() < count && rounds.back() <= last) {
      Round next = rounds.back().next();
      while (next.slot < last.slot &&
             algorithm.round_number(next) == algorithm.round_number({next.slot + 1, 0})) {
        next = {next.slot + 1, 0};
      }
      rounds.push_back(next);
    }
  } catch (const std::logic_error&) {
    return rounds;
  }
  return rounds;
}

}  // namespace

Finding check_skipping(const Baseline& baseline) {
  const Job& job = baseline.job;
  const std::vector<Round>& active = baseline.recording.active_rounds;
  if (active.empty()) return {"skipping", Finding::Verdict::skipped, "the graph has no vertices"};
  const std::uint64_t budget =
      std::clamp<std::uint64_t>(most_steps / job.network.vertices(), 16, most_rounds);

  std::vector<Round> rounds = unbroken_stretch(*job.algorithm, active.back(), budget);
  std::string extent =
      fmt::format("in every round up to {}", job.algorithm->round_number(rounds.back()));
  if (rounds.back() <= active.back()) {
    // The rest is too long to step through, so take the rounds in which anything happens.
    const auto rest = std::span(std::ranges::upper_bound(active, rounds.back()), active.end());
    const std::size_t stride = rest.size() / budget + 1;
    for (std::size_t i = 0; i < rest.size(); i += stride) rounds.push_back(rest[i]);
    extent += fmt::format(", and in {} of the {} later active rounds,",
                          (rest.size() + stride - 1) / stride, rest.size());
  } else {
    extent += ", past the run's end,";
  }

  JobOptions options = baseline.rerun_options();
  options.max_active_rounds += rounds.size();
  const auto sleepless = [&](const VertexStart&, std::unique_ptr<VertexProgram> program) {
    return std::make_unique<Sleepless>(std::move(program), rounds);
  };
  const RunResult result =
      Baseline::rerun(job.network.graph(), wrapped(job.entry, sleepless), options);
  const std::string difference = baseline.difference(result);
  return {"skipping", difference.empty() ? Finding::Verdict::passed : Finding::Verdict::failed,
          fmt::format("with every vertex stepped {} {}", extent,
                      difference.empty() ? fmt::format("{} steps gave the transcript of {}",
                                                       result.stats.vertex_steps,
                                                       baseline.result.stats.vertex_steps)
                                         : difference)};
}

}  // namespace chromesh::coordinator
