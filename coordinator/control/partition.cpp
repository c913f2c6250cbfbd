#include "chromesh/coordinator/control/partition.hpp"

#include <metis.h>

#include <csignal>

namespace chromesh::coordinator {
namespace {

/// With fewer, METIS may come to an empty half, and complains of that on standard output.
constexpr std::uint32_t least_vertices_per_seat = 4;

// Recursive bisection keeps to nearly even shares at no cost in cut edges, which the k-way method
// does not.
std::vector<wire::Seat> bisect(const Network& network, std::uint32_t seats) {
  std::vector<idx_t> first{0};
  std::vector<idx_t> neighbors;
  first.reserve(network.vertices() + 1);
  neighbors.reserve(2 * network.graph().edges.size());
  for (std::uint32_t id = 0; id < network.vertices(); ++id) {
    for (const FarEnd& far : network.far_ends(VertexId{id}))
      neighbors.push_back(static_cast<idx_t>(far.vertex));
    first.push_back(static_cast<idx_t>(neighbors.size()));
  }
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_UFACTOR] = 1;
  auto vertices = static_cast<idx_t>(network.vertices());
  auto parts = static_cast<idx_t>(seats);
  idx_t constraints = 1;
  idx_t cut = 0;
  std::vector<idx_t> part_of(network.vertices());

  // METIS would take SIGTERM for one of its own errors, and the signal would be lost. And it puts
  // the handlers that it borrows back as good for one signal only.
  struct sigaction on_term{};
  struct sigaction on_abort{};
  sigaction(SIGTERM, nullptr, &on_term);
  sigaction(SIGABRT, nullptr, &on_abort);
  sigset_t held{};
  sigset_t before{};
  sigaddset(&held, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &held, &before);
  const int status = METIS_PartGraphRecursive(
      &vertices, &constraints, first.data(), neighbors.data(), nullptr, nullptr, nullptr, &parts,
      nullptr, nullptr, options.data(), &cut, part_of.data());
  sigaction(SIGTERM, &on_term, nullptr);
  sigaction(SIGABRT, &on_abort, nullptr);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  if (status != METIS_OK) return {};
  return {part_of.begin(), part_of.end()};
}

/// Seats with too many vertices give up those that they would miss least, to a neighbor if it can.
void even_out(const Network& network, std::uint32_t seats, std::vector<wire::Seat>& seat_of) {
  std::vector<std::int64_t> excess(seats);
  for (const wire::Seat seat : seat_of) ++excess[seat];
  for (wire::Seat seat = 0; seat < seats; ++seat)
    excess[seat] -= even_share(network.vertices(), seats, seat);

  std::vector<std::pair<std::uint32_t, std::uint32_t>> by_loss;
  for (std::uint32_t id = 0; id < network.vertices(); ++id) {
    if (excess[seat_of[id]] <= 0) continue;
    const auto is_beside = [&](const FarEnd& far) {
      return seat_of[raw(far.vertex)] == seat_of[id];
    };
    by_loss.emplace_back(std::ranges::count_if(network.far_ends(VertexId{id}), is_beside), id);
  }
  std::ranges::sort(by_loss);
  wire::Seat first_short = 0;
  for (const auto& [loss, id] : by_loss) {
    if (excess[seat_of[id]] <= 0) continue;
    while (excess[first_short] >= 0) ++first_short;
    wire::Seat target = first_short;
    for (const FarEnd& far : network.far_ends(VertexId{id})) {
      if (excess[seat_of[raw(far.vertex)]] < 0) target = seat_of[raw(far.vertex)];
    }
    --excess[std::exchange(seat_of[id], target)];
    ++excess[target];
  }
}

}  // namespace

std::vector<wire::Seat> partition(const Network& network, std::uint32_t seats) {
  const topology::Graph& graph = network.graph();
  if (seats < 2 || seats == graph.hosts.size() ||
      network.vertices() / seats < least_vertices_per_seat ||
      !std::in_range<idx_t>(2 * graph.edges.size())) {
    return {};
  }
  const std::uint64_t cut_by_regions = Placement(network, seats).cut_edges();
  if (cut_by_regions == 0) return {};
  std::vector<wire::Seat> seat_of = bisect(network, seats);
  if (seat_of.empty()) return {};
  even_out(network, seats, seat_of);
  if (Placement(network, seats, seat_of).cut_edges() >= cut_by_regions) return {};
  return seat_of;
}

}  // namespace chromesh::coordinator
