#include "chromesh/coordinator/control/builds.hpp"

#include <fmt/format.h>

#include "chromesh/node/coloring/algorithms.hpp"
#include "chromesh/protocol/version.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

/// Each has a state folder of release 0.1 among the tests' fixtures.
constexpr std::array<std::string_view, 4> frozen_algorithms{"adaptive", "vizing", "greedy",
                                                            "heartbeat"};

// A user's algorithm may take the name of one of ours.
bool is_built_in(const AlgorithmEntry& entry) {
  return std::ranges::any_of(builtin_algorithms(), [&](const AlgorithmEntry& ours) {
    return ours.name == entry.name && ours.summary == entry.summary;
  });
}

}  // namespace

std::string build_objection(const wire::Hello& hello) {
  if (hello.protocol != wire::protocol_version || hello.release != release()) {
    return fmt::format("it is release {} with protocol {}, but the coordinator is '{}' with {}",
                       quote(hello.release), hello.protocol, release(), wire::protocol_version);
  }
  if (hello.build == build_digest()) return {};
  return fmt::format(
      "it is build {} of release {}, but the coordinator is build '{}'; build both from the same "
      "sources",
      quote(hello.build), release(), build_digest());
}

bool may_differ(const AlgorithmEntry& entry, const wire::Hello& hello) {
  return (hello.executable.empty() || hello.executable != executable_id()) && !is_built_in(entry);
}

std::string build_of(const AlgorithmEntry& entry) {
  return std::string(build_digest()) + (is_built_in(entry) ? "" : '+' + executable_id());
}

bool same_in_every_release(const AlgorithmEntry& entry) {
  return is_built_in(entry) && std::ranges::count(frozen_algorithms, entry.name) > 0;
}

}  // namespace chromesh::coordinator
