#include "chromesh/coordinator/cli/run_outputs.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "chromesh/coordinator/cli/files/terminal.hpp"
#include "chromesh/coordinator/cli/run_file_names.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::cli {
namespace {

using coordinator::Outcome;

bool is_standard_output(std::string_view path) { return path == "-" || path == "/dev/stdout"; }

bool holds_data(const std::string& path) {
  std::error_code error;
  return !is_standard_output(path) && std::filesystem::is_regular_file(path, error) &&
         !std::filesystem::is_empty(path, error);
}

/// Whether the run gave a color to an edge that had none.
bool colored_any(const topology::Coloring& coloring, const topology::Coloring& initial) {
  for (std::size_t edge = 0; edge < coloring.size(); ++edge) {
    const bool had_none = initial.empty() || initial[edge] == topology::uncolored;
    if (had_none && coloring[edge] != topology::uncolored) return true;
  }
  return false;
}

}  // namespace

void RunOutputs::add_options(std::vector<Option>& options) {
  coloring_.add_options(options);
  options.push_back(path_option("--stats", "Write the run's figures, as JSON", stats_path_));
  options.push_back(
      path_option("--chains", "Write every change to the coloring, as JSON lines", chains_path_));
  options.push_back(
      path_option("--timings", "Write a row for each active round, as CSV", timings_path_));
  options.push_back(
      path_option("--trace", "Record every message, for `chromesh trace`", trace_path_));
  options.push_back(path_option("--report", "Write the run as one HTML page", page_path_));
}

void RunOutputs::refuse_collisions(const NamedPaths& inputs, const std::string& state_dir) const {
  const bool coloring_on_stdout = coloring_.path().empty() && coloring_.schedule_path() != "-";
  const NamedPaths outputs{
      {coloring_on_stdout ? "the coloring" : "--out", coloring_on_stdout ? "-" : coloring_.path()},
      {"--schedule", coloring_.schedule_path()},
      {"--stats", stats_path_},
      {"--chains", chains_path_},
      {"--timings", timings_path_},
      {"--trace", trace_path_},
      {"--report", page_path_}};
  NamedPaths taken = inputs;
  if (!state_dir.empty()) taken.emplace_back("the journal", state_dir + "/coordinator.journal");
  if (std::ranges::count(inputs, "-", &NamedPaths::value_type::second) > 1) {
    throw InputError("only one input can come from standard input");
  }
  std::string on_stdout;
  for (const auto& [option, path] : outputs) {
    if (is_standard_output(path) && !on_stdout.empty()) {
      throw InputError(fmt::format("{} and {} would both go to standard output{}", on_stdout,
                                   option, coloring_on_stdout ? "; add --out FILE" : ""));
    }
    if (is_standard_output(path)) on_stdout = option;
    for (const auto& [other, other_path] : taken) {
      // Continuing a coloring in place is safe, as it is read whole before it is replaced.
      if (option == "--out" && other == "--initial") continue;
      refuse_overwriting(option, path, other, other_path);
    }
    taken.emplace_back(option, path);
  }
}

void RunOutputs::check_names() const {
  check_report_name(page_path_);
  check_output_name("--stats", stats_path_, "JSON", {"json"});
  check_output_name("--chains", chains_path_, "JSON lines", {"jsonl", "json"});
  check_output_name("--timings", timings_path_, "CSV", {"csv"});
  check_output_name("--trace", trace_path_, "a binary trace, for `chromesh trace`", {});
}

void RunOutputs::open(const NamedPaths& inputs, const std::string& state_dir,
                      coordinator::Observers& observers) {
  refuse_collisions(inputs, state_dir);
  check_names();
  coloring_.open();
  if (!stats_path_.empty()) stats_.emplace(stats_path_);
  if (!chains_path_.empty()) chains_.emplace(chains_path_);
  observers.add(*this);
  observers.add(chain_watcher_.emplace(chains_ ? &chains_->stream() : nullptr));
  if (!trace_path_.empty())
    observers.add(trace_writer_.emplace(trace_.emplace(trace_path_).stream()));
  if (!page_path_.empty()) {
    page_file_.emplace(page_path_);
    graph_path_ = inputs.front().second;
    observers.add(page_);
  }
  if (!timings_path_.empty()) {
    observers.add(timings_writer_.emplace(timings_.emplace(timings_path_).stream()));
  }
}

void RunOutputs::begin(const coordinator::Network& /*network*/, const Algorithm& algorithm) {
  if (algorithm.palette() > 0) return;
  if (!coloring_.schedule_path().empty())
    throw InputError("--schedule: this algorithm colors nothing");
  values_.emplace(coloring_.path().empty() ? "-" : coloring_.path(),
                  std::array{topology::Format::csv});
}

RunOutputs::Written RunOutputs::write_result(const topology::Graph& graph,
                                             const coordinator::RunReport& report) {
  const coordinator::RunResult& result = report.result;
  if (!result.began || result.outcome == Outcome::model_violated) return Written::nothing;
  if (!values_) {
    if (!result.succeeded() && !colored_any(result.coloring, report.options.initial) &&
        (holds_data(coloring_.path()) || holds_data(coloring_.schedule_path()))) {
      return Written::earlier_kept;
    }
    coloring_.write(graph, result.coloring);
    return Written::coloring;
  }
  const auto is_value = [](std::uint32_t value) { return value != topology::uncolored; };
  const bool any = std::ranges::any_of(result.at_source, is_value) ||
                   std::ranges::any_of(result.at_target, is_value);
  if (result.outcome == Outcome::finished && (any || !coloring_.path().empty())) {
    coordinator::write_values(values_->file.stream(), graph, result);
    values_->file.commit();
  }
  return Written::nothing;
}

RunOutputs::Written RunOutputs::write(const topology::Graph& graph, const AlgorithmEntry& entry,
                                      coordinator::RunReport& report) {
  report.chains = chain_watcher_->finish();
  // A resumed run that never got going has nothing to add to what its earlier tries wrote.
  if (!report.result.began && report.result.stats.resumed_rounds > 0) return Written::nothing;
  const Written written = write_result(graph, report);
  // The chains of a run that was cut short need not replay to its partial coloring.
  if (chains_ && report.result.succeeded()) chains_->commit();
  if (timings_) timings_->commit();
  if (stats_) {
    coordinator::write_stats_json(stats_->stream(), report);
    stats_->commit();
  }
  if (trace_) {
    trace_writer_->finish(report.result);
    trace_->commit();
  }
  if (page_file_) {
    const coordinator::Job job(graph, entry, report.options, *this);
    page_.write(page_file_->stream(), job, report.result, graph_path_);
    page_file_->commit();
  }
  return written;
}

std::string RunOutputs::destination() const {
  return coloring_.path().empty() || coloring_.path() == "-" ? "standard output"
                                                             : printable(coloring_.path());
}

}  // namespace chromesh::cli
