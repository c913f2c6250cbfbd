#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <memory>

#include "chromesh/coordinator/cli/files/commands.hpp"
#include "chromesh/coordinator/cli/files/formatted_file.hpp"
#include "chromesh/coordinator/cli/files/terminal.hpp"
#include "chromesh/topology/generators.hpp"
#include "chromesh/topology/text.hpp"
#include "chromesh/topology/write.hpp"

namespace chromesh::cli {
namespace {

using topology::Graph;
using topology::InputError;

struct Request {
  std::vector<std::uint64_t> sizes;
  std::uint64_t seed = 1;
};

struct Family {
  std::string_view name;
  /// Separated by spaces.
  std::string_view sizes;
  std::string_view description;
  Graph (*make)(const Request&);
};

template <Graph (*make)(std::uint64_t)>
Graph of_one(const Request& request) {
  return make(request.sizes[0]);
}

template <Graph (*make)(std::uint64_t, std::uint64_t)>
Graph of_two(const Request& request) {
  return make(request.sizes[0], request.sizes[1]);
}

template <Graph (*make)(std::uint64_t, std::uint64_t, std::uint64_t)>
Graph seeded(const Request& request) {
  return make(request.sizes[0], request.sizes[1], request.seed);
}

constexpr std::array<Family, 13> families = {{
    {"path", "N", "N vertices in a row", of_one<topology::path>},
    {"cycle", "N", "N vertices in a ring", of_one<topology::cycle>},
    {"star", "LEAVES", "a center and its leaves", of_one<topology::star>},
    {"grid", "ROWS COLUMNS", "a square lattice", of_two<topology::grid>},
    {"torus", "ROWS COLUMNS", "a grid that wraps around", of_two<topology::torus>},
    {"hypercube", "D", "2^D vertices of degree D", of_one<topology::hypercube>},
    {"complete", "N", "every pair of N vertices", of_one<topology::complete>},
    {"regular", "N DEGREE", "random, all degrees equal", seeded<topology::random_regular>},
    {"gnm", "N M", "random, N vertices and M edges", seeded<topology::random_gnm>},
    {"preferential", "N LINKS", "random, each new vertex links to well-linked ones",
     seeded<topology::preferential_attachment>},
    {"petersen", "", "the Petersen graph", [](const Request&) { return topology::petersen(); }},
    {"snark", "K", "the flower snark on 4K vertices, K odd", of_one<topology::flower_snark>},
    {"spider", "TAIL", "a tree on which one-step Vizing chains pass TAIL edges",
     [](const Request& request) { return topology::spider(request.sizes[0]).graph; }},
}};

std::string usage_of(const Family& family) {
  return std::string(topology::trim(fmt::format("{} {}", family.name, family.sizes)));
}

std::uint64_t count_isolated(const Graph& graph) {
  std::vector<bool> linked(graph.names.size());
  for (const topology::Edge& edge : graph.edges) linked[edge.source] = linked[edge.target] = true;
  return static_cast<std::uint64_t>(std::count(linked.begin(), linked.end(), false));
}

struct Generate {
  const Family* family = nullptr;
  Request request;
  std::string path = "-";
  std::optional<topology::Format> format;
  std::string coloring_path;

  void check_usage() const {
    std::size_t wanted = 0;
    for (std::string_view rest = family->sizes; !topology::take_word(rest).empty();) ++wanted;
    if (request.sizes.size() != wanted) {
      throw InputError(fmt::format("expected `chromesh generate {}`, but got {}", usage_of(*family),
                                   topology::count_of(request.sizes.size(), "size")));
    }
    if (coloring_path.empty()) return;
    if (family->name != "spider") throw InputError("only the spider comes with a --coloring");
    if (path == coloring_path || topology::same_file(path, coloring_path)) {
      throw InputError("the graph and its --coloring need a file each");
    }
  }

  ExitStatus run() const {
    check_usage();
    FormattedFile output(path, topology::graph_output_formats(), format);
    std::optional<FormattedFile> coloring;
    if (!coloring_path.empty())
      coloring.emplace(coloring_path, topology::coloring_output_formats());

    Graph graph = family->make(request);
    topology::write_graph(output.file.stream(), graph, output.format);
    if (const auto lost = count_isolated(graph);
        lost > 0 && !topology::keeps_isolated_vertices(output.format)) {
      print_warning(fmt::format("left out {} without edges; --format graphml or dimacs keeps them",
                                topology::count_of(lost, "vertex", "vertices")));
    }
    if (coloring) {
      if (topology::numbers_from_one(output.format)) {
        graph.names.erase(graph.names.begin());
        graph.names.push_back(std::to_string(graph.names.size() + 1));
      }
      topology::write_coloring(coloring->file.stream(), graph,
                               topology::spider(request.sizes[0]).coloring, coloring->format);
      coloring->file.commit();
    }
    output.file.commit();
    return ExitStatus::done;
  }
};

}  // namespace

Command generate_command() {
  const auto state = std::make_shared<Generate>();
  std::vector<std::string> names;
  std::string details = "Families and their sizes:";
  for (const Family& family : families) {
    names.emplace_back(family.name);
    details += fmt::format("\n  {:<22}{}", usage_of(family), family.description);
  }
  const auto set_family = [state](const std::string& name) {
    state->family = std::ranges::find(families, name, &Family::name);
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
               .choices = names,
               .required = true},
              {.name = "SIZE",
               .value_name = "",
               .help = "The family's sizes",
               .set = add_size,
               .repeats = true},
              {"--seed", "N", "Picks among the graphs of a random family; the default is 1",
               [state](const std::string& text) { state->request.seed = whole_number(text); }},
              path_option("--out",
                          "Write here, in the format of the extension; without it, an edge list "
                          "goes to standard output",
                          state->path),
              {"--format", "FORMAT", "The format to write, whatever the extension",
               [state](const std::string& name) { state->format = topology::format_named(name); },
               topology::names_of(topology::graph_output_formats())},
              path_option("--coloring", "Write the spider's partial coloring here, for --initial",
                          state->coloring_path),
          },
      .run = [state] { return state->run(); },
  };
}

}  // namespace chromesh::cli
