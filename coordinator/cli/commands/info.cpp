#include <fmt/format.h>

#include <array>
#include <memory>

#include "chromesh/coordinator/cli/commands.hpp"
#include "chromesh/coordinator/cli/graph_input.hpp"
#include "chromesh/coordinator/cli/terminal.hpp"

namespace chromesh::cli {
namespace {

struct Info {
  GraphInput graph;
  bool json = false;

  ExitStatus run() const {
    const topology::GraphFile file = graph.load_file();
    const std::array<std::pair<std::string_view, std::uint64_t>, 5> figures = {{
        {"vertices", file.graph.vertices()},
        {"edges", file.graph.edges.size()},
        {"max_degree", file.graph.max_degree()},
        {"self_loops", file.self_loops},
        {"duplicates", file.duplicates},
    }};
    const std::string_view format = topology::name_of(file.format);
    std::string text = json ? fmt::format(R"({{"format": "{}")", format)
                            : fmt::format("{:<12}{}\n", "format", format);
    for (const auto& [name, value] : figures) {
      text +=
          json ? fmt::format(R"(, "{}": {})", name, value) : fmt::format("{:<12}{}\n", name, value);
    }
    print_result(json ? text + "}\n" : text);
    return ExitStatus::done;
  }
};

}  // namespace

Command info_command() {
  const auto info = std::make_shared<Info>();
  return {
      .name = "info",
      .summary = "Say how a graph's file is read, and what is in it",
      .details =
          "Prints the format, the numbers of vertices and edges, the maximum degree, and how many "
          "self-loops were dropped and repeated or reversed edges merged.",
      .examples = {"chromesh info network.graphml",
                   "chromesh info links.csv --columns switch,peer --json"},
      .options = joined(
          {info->graph.options(), {flag_option("--json", "Print one JSON object", info->json)}}),
      .run = [info] { return info->run(); },
  };
}

}  // namespace chromesh::cli
