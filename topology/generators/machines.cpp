// The wiring of real machines: a data center's and a quantum processor's.
#include <utility>

#include "chromesh/topology/generators.hpp"
#include "chromesh/topology/generators/sizes.hpp"

namespace chromesh::topology {

Graph fat_tree(std::uint64_t ports) {
  require(ports >= 2 && ports % 2 == 0, "a fat tree needs an even number of ports, from 2");
  const std::uint64_t half = ports / 2;
  const std::uint64_t per_layer = product(ports, half);
  const std::uint64_t hosts = product(per_layer, half);
  const std::uint64_t first_aggregation = product(half, half);
  const std::uint64_t first_edge_switch = first_aggregation + per_layer;
  const std::uint64_t first_host = first_edge_switch + per_layer;
  auto edges = room_for(first_host + product(hosts, 1), product(3, hosts));
  for (std::uint64_t s = 0; s < per_layer; ++s) {
    const std::uint64_t in_pod = s % half;
    for (std::uint64_t port = 0; port < half; ++port) {
      edges.push_back(between(in_pod * half + port, first_aggregation + s));
      edges.push_back(between(first_aggregation + s, first_edge_switch + s - in_pod + port));
      edges.push_back(between(first_edge_switch + s, first_host + s * half + port));
    }
  }
  Graph graph = numbered_graph(first_host + hosts, std::move(edges));
  double height = 0.5;
  for (const std::uint64_t count : {first_aggregation, per_layer, per_layer, hosts}) {
    for (std::uint64_t i = 0; i < count; ++i) {
      const double across = (static_cast<double>(i) + 0.5) / static_cast<double>(count);
      graph.positions.emplace_back(
          Position{across * static_cast<double>(hosts), height * static_cast<double>(hosts)});
    }
    height -= 0.125;
  }
  return graph;
}

Graph heavy_hex(std::uint64_t distance) {
  require(distance % 2 == 1, "a heavy-hex lattice needs an odd code distance");
  const std::uint64_t side = product(distance, 1);
  const std::uint64_t data = side * side;
  const std::uint64_t first_flag = data + (data - 1) / 2;
  const std::uint64_t vertices = first_flag + data - side;
  auto edges = room_for(vertices, 3 * data - 2 * side - 1);
  std::vector<std::optional<Position>> positions(vertices);

  // On a square grid, data and flag qubits take turns along the even rows.
  const std::uint64_t last = 2 * (side - 1);
  const auto qubit_at = [&](std::uint64_t row, std::uint64_t column) {
    return (column % 2 == 0 ? row / 2 * side : first_flag + row / 2 * (side - 1)) + column / 2;
  };
  const auto place = [&](std::uint64_t qubit, std::uint64_t row, std::uint64_t column) {
    positions[qubit] = Position{static_cast<double>(column), static_cast<double>(last - row)};
  };
  std::uint64_t syndrome = data;
  for (std::uint64_t row = 0; row <= last; ++row) {
    for (std::uint64_t column = 0; column <= last; ++column) {
      if (row % 2 == 0) {
        place(qubit_at(row, column), row, column);
        if (column > 0) edges.push_back(between(qubit_at(row, column - 1), qubit_at(row, column)));
      } else if (row % 4 == 1 ? column == 0 || column % 4 == 3
                              : column == last || column % 4 == 1) {
        place(syndrome, row, column);
        edges.push_back(between(qubit_at(row - 1, column), syndrome));
        edges.push_back(between(syndrome++, qubit_at(row + 1, column)));
      }
    }
  }
  Graph graph = numbered_graph(vertices, std::move(edges));
  graph.positions = std::move(positions);
  return graph;
}

}  // namespace chromesh::topology
