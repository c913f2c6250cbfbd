#include "reading.hpp"

#include "support/catch.hpp"

namespace chromesh::topology::testing {

std::string sketch(const Graph& graph) {
  std::string text;
  const auto add = [&](const std::string& part) { text += (text.empty() ? "" : " | ") + part; };
  std::vector<bool> linked(graph.names.size());
  for (const Edge& edge : graph.edges) {
    add(graph.names[edge.source] + "~" + graph.names[edge.target]);
    linked[edge.source] = linked[edge.target] = true;
  }
  for (std::size_t v = 0; v < linked.size(); ++v) {
    if (!linked[v]) add(graph.names[v]);
  }
  return text;
}

std::set<std::uint64_t> edge_set(const Graph& graph) {
  std::set<std::uint64_t> keys;
  for (const Edge& edge : graph.edges) {
    if (edge.source != edge.target) keys.insert(undirected_key(edge));
  }
  return keys;
}

void check_accepted(const std::string& path, std::initializer_list<Accepted> cases) {
  for (const Accepted& expected : cases) {
    INFO(path << ":\n" << expected.text.substr(0, 300));
    try {
      const GraphFile file = read_graph({path, expected.text}, expected.options);
      std::string warnings;
      for (const std::string& warning : file.warnings) warnings += warning + "\n";
      CHECK(sketch(file.graph) == expected.sketch);
      CHECK_THAT(warnings, Mentions(expected.warning));
      if (expected.warning.empty()) CHECK_THAT(warnings, !Mentions(path));
    } catch (const InputError& error) {
      FAIL_CHECK(error.what());
    }
  }
}

void check_refused(const std::string& path, std::initializer_list<Refused> cases) {
  for (const Refused& expected : cases) {
    INFO(path << ":\n" << expected.text.substr(0, 300));
    try {
      const Graph graph = read_graph({path, expected.text}, expected.options).graph;
      FAIL_CHECK("read as " << sketch(graph));
    } catch (const InputError& error) {
      CHECK_THAT(error.what(), Mentions(path + ":" + expected.message));
    }
  }
}

std::string repeated(const std::string& text, std::size_t times) {
  std::string result;
  for (std::size_t i = 0; i < times; ++i) result += text;
  return result;
}

}  // namespace chromesh::topology::testing
