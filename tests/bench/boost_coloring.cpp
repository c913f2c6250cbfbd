// Prints the seconds that Boost.Graph's edge_coloring takes on the numbered edges of its input.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/edge_coloring.hpp>
#include <chrono>
#include <iostream>

int main() try {
  using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS,
                                      boost::no_property, std::size_t>;
  Graph graph;
  for (std::size_t u = 0, v = 0; std::cin >> u >> v;) boost::add_edge(u, v, std::size_t{0}, graph);

  const auto start = std::chrono::steady_clock::now();
  const std::size_t colors = boost::edge_coloring(graph, get(boost::edge_bundle, graph));
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  std::cout << elapsed.count() << '\n';
  return colors > 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
