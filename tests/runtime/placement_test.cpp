#include <csignal>

#include "chromesh/coordinator/control/partition.hpp"
#include "chromesh/topology/generators.hpp"
#include "support/catch.hpp"

namespace chromesh::coordinator {
namespace {

TEST_CASE("daemons get even shares, with neighbors kept together") {
  const topology::Graph graph = topology::grid(30, 30);
  const Network network(graph, {4});
  const Placement placement(network, 7);
  for (wire::Seat seat = 0; seat < 7; ++seat) {
    CHECK(placement.hosted(seat).size() == (seat < 4 ? 129 : 128));
  }
  const auto crossing = std::ranges::count_if(graph.edges, [&](const topology::Edge& edge) {
    return placement.seat_of(network.id_at(edge.source)) !=
           placement.seat_of(network.id_at(edge.target));
  });
  // Dealing the vertices out at random would cut six edges in seven.
  CHECK(crossing < std::ssize(graph.edges) / 5);
  CHECK(placement.cut_edges() == static_cast<std::uint64_t>(crossing));
  CHECK(Placement(network, 900).seat_of(network.id_at(17)) == 17);
}

TEST_CASE("partitioning leaves the handlers of signals as they were") {
  const int signal = GENERATE(SIGTERM, SIGABRT);
  struct sigaction ours{};
  struct sigaction earlier{};
  ours.sa_handler = [](int /*signal*/) {};
  ours.sa_flags = SA_RESTART;
  sigaction(signal, &ours, &earlier);
  const topology::Graph graph = topology::grid(30, 30);
  CHECK_FALSE(partition(Network(graph, {4}), 7).empty());
  struct sigaction after{};
  sigaction(signal, &earlier, &after);
  CHECK((after.sa_handler == ours.sa_handler));
  CHECK((static_cast<unsigned>(after.sa_flags) & (SA_RESETHAND | SA_RESTART)) == SA_RESTART);
}

TEST_CASE("a partition has the same even shares, and never cuts more") {
  const std::uint64_t seed = GENERATE(range(0U, 40U));
  const topology::Graph graph = seed % 2 == 0
                                    ? topology::random_gnm(20 + 7 * seed, 9 * seed + 5, seed)
                                    : topology::preferential_attachment(20 + 7 * seed, 2, seed);
  const Network network(graph, {seed});
  for (const std::uint32_t seats :
       {1U, 2U, 3U, graph.vertices() / 4, graph.vertices() / 2, graph.vertices()}) {
    CAPTURE(seed, seats);
    const Placement placement(network, seats, partition(network, seats));
    CHECK(partition(network, seats) == partition(network, seats));
    CHECK(placement.cut_edges() <= Placement(network, seats).cut_edges());
    for (wire::Seat seat = 0; seat < seats; ++seat) {
      REQUIRE(placement.hosted(seat).size() == even_share(graph.vertices(), seats, seat));
    }
  }
}

TEST_CASE("a partition finds the small cuts of a mesh and of a fat tree") {
  for (const topology::Graph& graph : {topology::grid(40, 40), topology::fat_tree(12)}) {
    const Network network(graph, {});
    CHECK(3 * Placement(network, 2, partition(network, 2)).cut_edges() <
          2 * Placement(network, 2).cut_edges());
  }
}

}  // namespace
}  // namespace chromesh::coordinator
