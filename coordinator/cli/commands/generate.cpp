#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "chromesh/coordinator/cli/commands.hpp"
#include "chromesh/coordinator/cli/terminal.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/topology/atomic_file.hpp"
#include "chromesh/topology/families.hpp"
#include "chromesh/topology/generators.hpp"
#include "chromesh/topology/write.hpp"

namespace chromesh::cli {
namespace {

using topology::families;
using topology::Family;
using topology::Graph;

std::uint64_t count_isolated(const Graph& graph) {
  std::vector<bool> linked(graph.names.size());
  for (const topology::Edge& edge : graph.edges) linked[edge.source] = linked[edge.target] = true;
  return static_cast<std::uint64_t>(std::count(linked.begin(), linked.end(), false));
}

struct Generate {
  const Family* family = nullptr;
  Family::Request request;
  std::string path = "-";
  std::optional<topology::Format> format;
  std::string coloring_path;

  void check_usage() const {
    family->check(request);
    if (coloring_path.empty()) return;
    if (family->make_colored == nullptr) {
      throw InputError("only the spider and the trap come with a --coloring");
    }
    if (path == coloring_path || topology::same_file(path, coloring_path)) {
      throw InputError("the graph and its --coloring need a file each");
    }
  }

  ExitStatus run() const {
    check_usage();
    const topology::Format graph_format =
        format ? *format : output_format(path, topology::graph_output_formats());
    topology::AtomicFile output(path);
    const topology::Format coloring_format =
        output_format(coloring_path, topology::coloring_output_formats());
    std::optional<topology::AtomicFile> coloring;
    if (!coloring_path.empty()) coloring.emplace(coloring_path);

    auto [graph, start] = coloring ? family->make_colored(request)
                                   : topology::ColoredGraph{family->make(request), {}};
    topology::write_graph(output.stream(), graph, graph_format);
    if (const auto lost = count_isolated(graph);
        lost > 0 && !topology::keeps_isolated_vertices(graph_format)) {
      print_warning(fmt::format("left out {} without edges; --format graphml or dimacs keeps them",
                                count_of(lost, "vertex", "vertices")));
    }
    if (coloring) {
      if (topology::numbers_from_one(graph_format)) {
        graph.names.erase(graph.names.begin());
        graph.names.push_back(std::to_string(graph.names.size() + 1));
      }
      topology::write_coloring(coloring->stream(), graph, start, coloring_format);
      coloring->commit();
    }
    output.commit();
    return ExitStatus::done;
  }
};

}  // namespace

Command generate_command() {
  const auto state = std::make_shared<Generate>();
  std::string details = "Families and their sizes:";
  for (const Family& family : families()) {
    details += fmt::format("\n  {:<22}{}", family.usage(), family.description);
  }
  const auto set_family = [state](const std::string& name) {
    state->family = &*std::ranges::find(families(), name, &Family::name);
  };
  const auto add_size = [state](const std::string& text) {
    state->request.sizes.push_back(whole_number(text));
  };
  return {
      .name = "generate",
      .summary = "Write a graph of a well-known family",
      .details = details,
      .examples = {"chromesh generate regular 1000 3 --seed 7 --out cubic.graphml",
                   "chromesh generate torus 8 8 | chromesh run -",
                   "chromesh generate spider 500 --out spider.txt --coloring start.csv"},
      .options =
          {
              {.name = "FAMILY",
               .value_name = "",
               .help = "The kind of graph",
               .set = set_family,
               .choices = names_in(families()),
               .required = true},
              {.name = "SIZE",
               .value_name = "",
               .help = "The family's sizes",
               .set = add_size,
               .repeats = true},
              parsed_option("--seed", "N",
                            "Picks among the graphs of a random family; the default is 1",
                            state->request.seed, whole_number),
              path_option("--out",
                          "Write here, in the format of the extension; without it, an edge list "
                          "goes to standard output",
                          state->path),
              {"--format", "FORMAT", "The format to write, whatever the extension",
               [state](const std::string& name) { state->format = topology::format_named(name); },
               topology::names_of(topology::graph_output_formats())},
              path_option("--coloring",
                          "Write the partial coloring of a spider or trap here, for --initial",
                          state->coloring_path),
          },
      .run = [state] { return state->run(); },
  };
}

}  // namespace chromesh::cli
