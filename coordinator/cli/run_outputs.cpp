#include "chromesh/coordinator/cli/run_outputs.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "chromesh/coordinator/cli/file_names.hpp"
#include "chromesh/coordinator/cli/terminal.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/topology/write.hpp"

namespace chromesh::cli {
namespace {

using topology::output_format;
using View = Problem::View;

bool is_standard_output(std::string_view path) { return path == "-" || path == "/dev/stdout"; }

bool holds_data(const std::string& path) {
  std::error_code error;
  return !is_standard_output(path) && std::filesystem::is_regular_file(path, error) &&
         !std::filesystem::is_empty(path, error);
}

}  // namespace

std::vector<Option> RunOutputs::options() {
  return {
      path_option("--out",
                  "Write the coloring here, as .csv, .tsv, .json, .graphml or .dot; without it, "
                  "CSV goes to standard output",
                  out_.path),
      path_option("--schedule", "Write each color's links as a time slot, as .csv, .tsv or .json",
                  schedule_.path),
      path_option("--stats", "Write the run's figures, as JSON", stats_.path),
      path_option("--chains", "Write every change to the coloring, as JSON lines", chains_.path),
      path_option("--timings", "Write a row for each active round, as CSV", timings_.path),
      path_option("--trace", "Record every message, for `chromesh trace`", trace_.path),
      path_option("--report", "Write the run as one HTML page", page_.path)};
}

void RunOutputs::refuse_collisions(const RunInputs& inputs) const {
  const bool coloring_on_stdout = out_.path.empty() && schedule_.path != "-";
  const NamedPaths outputs{
      {coloring_on_stdout ? "the coloring" : "--out", coloring_on_stdout ? "-" : out_.path},
      {"--schedule", schedule_.path},
      {"--stats", stats_.path},
      {"--chains", chains_.path},
      {"--timings", timings_.path},
      {"--trace", trace_.path},
      {"--report", page_.path}};
  NamedPaths taken = inputs.paths();
  if (const std::string& state_dir = inputs.engine().state_dir; !state_dir.empty()) {
    taken.emplace_back("the journal", state_dir + "/coordinator.journal");
  }
  if (std::ranges::count(taken, "-", &NamedPaths::value_type::second) > 1) {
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

void RunOutputs::open(const RunInputs& inputs) {
  refuse_collisions(inputs);
  check_report_name(page_.path);
  check_output_name("--stats", stats_.path, "JSON", {"json"});
  check_output_name("--chains", chains_.path, "JSON lines", {"jsonl", "json"});
  check_output_name("--timings", timings_.path, "CSV", {"csv"});
  check_output_name("--trace", trace_.path, "a binary trace, for `chromesh trace`", {});
  // No problem has more formats than these.
  output_format(out_.path, topology::coloring_output_formats());
  output_format(schedule_.path, topology::schedule_output_formats());

  for (Output* output : {&out_, &schedule_, &stats_, &chains_, &trace_, &page_, &timings_}) {
    if (!output->path.empty()) output->file.emplace(output->path);
  }
  // A schedule on standard output takes the place of the coloring there.
  if (!out_.file && schedule_.path != "-") out_.file.emplace("-");
}

void RunOutputs::watch(Job& job, Problem& problem, Observers& observers) {
  if (schedule_.file && problem.formats(View::by_value).empty()) {
    throw InputError("--schedule: this algorithm colors nothing");
  }
  output_format(out_.path, problem.formats(View::by_edge));
  if (chains_.file && !problem.log_changes(chains_.file->stream())) {
    throw InputError("--chains: this algorithm builds no chains");
  }
  job.options.record_messages = trace_.file.has_value();
  if (trace_.file) observers.add(trace_writer_.emplace(trace_.file->stream()));
  if (page_.file) observers.add(page_writer_.emplace(problem));
  if (timings_.file) observers.add(timings_writer_.emplace(timings_.file->stream()));
}

std::string RunOutputs::write_solution(const Problem& problem, const RunResult& result) {
  using enum Problem::Destination;
  if (!result.began || result.outcome == Outcome::model_violated) return {};
  const bool has_data = holds_data(out_.path) || holds_data(schedule_.path);
  if (!problem.is_worth_writing(result, has_data            ? occupied
                                        : out_.path.empty() ? unnamed
                                                            : empty)) {
    return problem.advice({});
  }
  const auto write_view = [&](Output& output, View view) {
    if (!output.file) return;
    problem.write(output.file->stream(), view, output_format(output.path, problem.formats(view)),
                  result);
    output.file->commit();
  };
  write_view(out_, View::by_edge);
  write_view(schedule_, View::by_value);
  return problem.advice(out_.path.empty() || out_.path == "-" ? "standard output"
                                                              : printable(out_.path));
}

std::string RunOutputs::write(const FinishedRun& run, const std::string& graph_path) {
  const RunResult& result = run.result;
  // A resumed run that never got going has nothing to add to what its earlier tries wrote.
  if (!result.began && result.stats.resumed_rounds > 0) return {};
  std::string advice = write_solution(run.problem, result);
  // The chains of a run that was cut short need not replay to its partial coloring.
  if (chains_.file && !result.stats.lost_daemons.empty()) {
    print_warning("--chains is not written: a daemon that was lost took its part of them along");
  } else if (chains_.file && result.succeeded()) {
    chains_.file->commit();
  }
  if (timings_.file) timings_.file->commit();
  if (stats_.file) {
    write_stats(stats_.file->stream(), run);
    stats_.file->commit();
  }
  if (trace_.file) {
    trace_writer_->finish(result);
    trace_.file->commit();
  }
  if (page_.file) {
    page_writer_->write(page_.file->stream(), run, graph_path);
    page_.file->commit();
  }
  return advice;
}

}  // namespace chromesh::cli
