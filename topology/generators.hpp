// Families of graphs. Vertices are named 0..n-1, and a seed gives the same graph on every platform.
// Each function throws InputError for sizes that name no such graph or that pass the limits.
#pragma once

#include <cstdint>

#include "chromesh/topology/graph.hpp"

namespace chromesh::topology {

/// `vertices` vertices named by their numbers, and the given edges, which must form a simple graph.
Graph numbered_graph(std::uint64_t vertices, std::vector<Edge> edges = {});

Graph path(std::uint64_t vertices);
Graph cycle(std::uint64_t vertices);
/// Vertex 0 is the center.
Graph star(std::uint64_t leaves);
Graph grid(std::uint64_t rows, std::uint64_t columns);
Graph torus(std::uint64_t rows, std::uint64_t columns);
Graph hypercube(std::uint64_t dimensions);
Graph complete(std::uint64_t vertices);
Graph petersen();
/// The flower snark J_k on 4k vertices, for odd k = `petals`: cubic, and it needs four colors.
Graph flower_snark(std::uint64_t petals);

/// The fat tree of Al-Fares, Loukissas and Vahdat, of switches with k = `ports` ports, for even k.
/// The k²/4 core switches come first, then k²/2 aggregation and k²/2 edge switches, then k³/4
/// hosts.
Graph fat_tree(std::uint64_t ports);
/// The qubits of the heavy-hexagon code of odd distance d, numbered as by rustworkx: d² data
/// qubits, then (d²-1)/2 syndrome and d(d-1) flag qubits.
Graph heavy_hex(std::uint64_t distance);

/// A random pairing whose loops and repeats are switched away: close to uniform, not exactly so.
Graph random_regular(std::uint64_t vertices, std::uint64_t degree, std::uint64_t seed);
/// G(n, m): uniform among the graphs with that many vertices and edges.
Graph random_gnm(std::uint64_t vertices, std::uint64_t edges, std::uint64_t seed);
/// Grows a star of `links_per_vertex` leaves; each new vertex picks neighbors by their degrees.
Graph preferential_attachment(std::uint64_t vertices, std::uint64_t links_per_vertex,
                              std::uint64_t seed);

struct ColoredGraph {
  Graph graph;
  Coloring coloring;
};

/// A tree of degree 3 in which only the first edge, 0-1, is uncolored. Every one-step Vizing chain
/// on that edge runs down one of 16 tails of `tail_edges` edges; a two-step chain need not.
ColoredGraph spider(std::uint64_t tail_edges);

/// A graph of degree 4 in which only the first edge, 0-1, is uncolored. Every one-step chain runs
/// down one of 8 tails of `tail_edges` edges, and on each tail the fans of the first two tips end
/// two hops from the root, so that a second step from either meets the first.
ColoredGraph trap(std::uint64_t tail_edges);

}  // namespace chromesh::topology
