#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "chromesh/coordinator/cli/commands.hpp"
#include "chromesh/coordinator/cli/graph_input.hpp"
#include "chromesh/coordinator/cli/terminal.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/topology/verifier.hpp"

namespace chromesh::cli {
namespace {

struct Verify {
  GraphInput graph_input;
  std::string coloring_path;
  bool partial = false;
  std::optional<std::uint64_t> colors;

  ExitStatus run() const {
    if (graph_input.path() == "-" && coloring_path == "-") {
      throw InputError("the graph and the coloring cannot both be standard input");
    }
    const topology::Graph graph = graph_input.load();
    const topology::ColoringFile file = topology::read_coloring({coloring_path}, graph);
    for (const std::string& warning : file.warnings) print_warning(warning);
    const std::uint64_t palette = colors.value_or(std::uint64_t{graph.max_degree()} + 1);
    const topology::Verdict verdict = topology::verify(graph, file.coloring, palette);

    const std::string faults = tally_faults(file, verdict);
    if (!faults.empty()) {
      print_first_faults(graph, file, verdict);
      print_result("wrong: " + faults + "\n");
      return ExitStatus::check_failed;
    }
    print_result(fmt::format("proper: {}, {} of {} allowed{}\n",
                             count_of(graph.edges.size(), "edge"),
                             count_of(verdict.colors_used, "color"), palette,
                             partial ? fmt::format(", {} uncolored", verdict.uncolored) : ""));
    return ExitStatus::done;
  }

  std::string tally_faults(const topology::ColoringFile& file,
                           const topology::Verdict& verdict) const {
    std::string faults;
    const auto add = [&](std::uint64_t count, std::string_view what, std::string_view how) {
      if (count > 0) faults += (faults.empty() ? "" : ", ") + count_of(count, what).append(how);
    };
    add(verdict.conflicts, "conflict", "");
    add(verdict.outside_palette, "edge", " with too high a color");
    add(partial ? 0 : verdict.uncolored, "uncolored edge", "");
    add(file.foreign_rows, "row", " for no edge of the graph");
    return faults;
  }

  void print_first_faults(const topology::Graph& graph, const topology::ColoringFile& file,
                          const topology::Verdict& verdict) const {
    for (std::size_t i = 0; i < verdict.problems.size(); ++i) {
      fmt::print(stderr, "{}: {}\n",
                 file_and_line(coloring_path, file.lines[verdict.problem_edges[i]]),
                 verdict.problems[i]);
    }
    if (file.foreign_rows > 0) {
      fmt::print(stderr, "{}: {} is not an edge of the graph\n",
                 file_and_line(coloring_path, file.first_foreign_line), file.first_foreign_row);
    }
    if (!partial && !verdict.complete()) {
      const auto first = std::ranges::find(file.coloring, topology::uncolored);
      fmt::print(
          stderr, "{} has no color; --partial allows that\n",
          topology::describe_edge(graph, static_cast<std::size_t>(first - file.coloring.begin())));
    }
  }
};

}  // namespace

Command verify_command() {
  const auto verify = std::make_shared<Verify>();
  return {
      .name = "verify",
      .summary = "Check a coloring against its graph",
      .details =
          "Exits with 0 if every edge has a color from 0 to the maximum degree, no two edges at a "
          "vertex share one, and the coloring lists no other edge. Otherwise names the first "
          "faults and exits with 1.",
      .examples = {"chromesh verify network.graphml colors.csv",
                   "chromesh run network.graphml | chromesh verify network.graphml -"},
      .options = joined(
          {verify->graph_input.options(),
           {path_option(
                "COLORING",
                "A coloring or a schedule in any format that is written; - for standard input",
                verify->coloring_path),
            flag_option("--partial", "Allow uncolored edges", verify->partial),
            parsed_option("--colors", "N",
                          "Allow the colors 0 to N-1; the default is the maximum degree plus one",
                          verify->colors, whole_number)}}),
      .run = [verify] { return verify->run(); },
  };
}

}  // namespace chromesh::cli
