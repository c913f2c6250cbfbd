#include "chromesh/coordinator/engines/forecast.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace chromesh::coordinator {
namespace {

constexpr double long_run_seconds = 20;

/// On two cores, for rounds of a few messages each, which is where a run is slowest.
double seconds_per_message(Mode mode) {
  if (mode == Mode::sim) return 0.7e-6;
  if (mode == Mode::virtual_time) return 5e-6;
  return mode == Mode::thread || mode == Mode::process ? 40e-6 : 7e-6;
}

std::string rough_duration(double seconds) {
  if (seconds < 2) return "a second";
  if (seconds < 120) return fmt::format("{:.0f} seconds", seconds);
  if (seconds < 7200) return fmt::format("{:.0f} minutes", seconds / 60);
  return fmt::format("{:.0f} hours", seconds / 3600);
}

}  // namespace

double expected_messages(const Job& job) {
  const EdgeValues& initial = job.options.initial;
  const auto is_open = [&](std::uint32_t edge) { return initial[edge] == no_value; };
  double messages = 0;
  for (std::uint32_t id = 0; id < job.network.vertices(); ++id) {
    const std::span<const std::uint32_t> edges = job.network.edges(VertexId{id});
    const auto degree = static_cast<std::uint32_t>(edges.size());
    const auto open = initial.empty()
                          ? degree
                          : static_cast<std::uint32_t>(std::ranges::count_if(edges, is_open));
    messages += job.algorithm->expected_messages(degree, open);
  }
  return messages;
}

std::optional<std::string> long_run_warning(const Job& job, Mode mode) {
  const double messages = expected_messages(job);
  const double seconds = messages * seconds_per_message(mode);
  if (seconds < long_run_seconds) return std::nullopt;
  std::string line = fmt::format(
      "{} will send about {:.1f} million messages on this graph, which may take {} in mode {}",
      job.entry.name, messages / 1e6, rough_duration(seconds), name_of(mode));
  if (mode != Mode::sim) {
    line += fmt::format(" and {} with `run --mode sim`",
                        rough_duration(messages * seconds_per_message(Mode::sim)));
  }
  return line;
}

}  // namespace chromesh::coordinator
