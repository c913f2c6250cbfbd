#include "chromesh/topology/families.hpp"

#include <fmt/format.h>

#include <array>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/generators.hpp"

namespace chromesh::topology {
namespace {

using Request = Family::Request;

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

template <ColoredGraph (*make)(std::uint64_t)>
constexpr Family colored(std::string_view name, std::string_view description) {
  return {name, "TAIL", description,
          [](const Request& request) { return make(request.sizes[0]).graph; },
          [](const Request& request) { return make(request.sizes[0]); }};
}

constexpr std::array<Family, 16> all_families = {{
    {"path", "N", "N vertices in a row", of_one<path>},
    {"cycle", "N", "N vertices in a ring", of_one<cycle>},
    {"star", "LEAVES", "a center and its leaves", of_one<star>},
    {"grid", "ROWS COLUMNS", "a square lattice", of_two<grid>},
    {"torus", "ROWS COLUMNS", "a grid that wraps around", of_two<torus>},
    {"hypercube", "D", "2^D vertices of degree D", of_one<hypercube>},
    {"complete", "N", "every pair of N vertices", of_one<complete>},
    {"regular", "N DEGREE", "random, all degrees equal", seeded<random_regular>},
    {"gnm", "N M", "random, N vertices and M edges", seeded<random_gnm>},
    {"preferential", "N LINKS", "random, each new vertex links to well-linked ones",
     seeded<preferential_attachment>},
    {"petersen", "", "the Petersen graph", [](const Request&) { return petersen(); }},
    {"snark", "K", "the flower snark on 4K vertices, K odd", of_one<flower_snark>},
    {"fat-tree", "K", "a data center of K-port switches and its hosts, K even", of_one<fat_tree>},
    {"heavy-hex", "D", "IBM's qubit lattice of code distance D, D odd", of_one<heavy_hex>},
    colored<spider>("spider", "a tree on which one-step Vizing chains pass TAIL edges"),
    colored<trap>("trap", "like the spider, and early second steps turn back"),
}};

}  // namespace

std::span<const Family> families() { return all_families; }

std::string Family::usage() const { return std::string(trim(fmt::format("{} {}", name, sizes))); }

void Family::check(const Request& request) const {
  std::size_t wanted = 0;
  for (std::string_view rest = sizes; !take_word(rest).empty();) ++wanted;
  if (request.sizes.size() == wanted) return;
  throw InputError(fmt::format("expected `chromesh generate {}`, but got {}", usage(),
                               count_of(request.sizes.size(), "size")));
}

}  // namespace chromesh::topology
