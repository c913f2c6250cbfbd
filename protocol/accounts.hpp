// What vertices and daemons tell the coordinator about their work: sizes and counts, no payloads.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "chromesh/protocol/enums.hpp"
#include "chromesh/protocol/ids.hpp"

namespace chromesh {

/// The range of the bit cap B. A message of the largest size still fits in one IPv6 packet.
inline constexpr std::uint32_t min_cap_bits = 16;
inline constexpr std::uint32_t max_cap_bits = 8192;

/// How often a size or a kind of event came up.
struct Count {
  std::uint32_t value = 0;
  std::uint64_t times = 0;
};

inline void count(std::vector<Count>& counts, std::uint32_t value) {
  const auto found = std::ranges::find(counts, value, &Count::value);
  ++(found != counts.end() ? *found : counts.emplace_back(value)).times;
}

/// Marks a program's own port in a breach, where the network has changed and that port has no link.
inline constexpr std::uint32_t closed_port = 1U << 31;

/// A step that broke the model.
struct Breach {
  wire::BreachKind kind{};
  VertexId vertex{};
  /// Of the message, or the round asked for.
  Port port{};
  std::uint32_t bits = 0;
  Round wake = {};
};

/// A program's exception if it names a vertex, or else the reason why a daemon gives up.
struct Failure {
  std::string text;
  std::optional<VertexId> vertex;
  /// Whether the reason is a damaged journal, so that no further try can succeed.
  bool damaged = false;
};

/// What the barrier learns of some steps of one round. Its size does not depend on their number.
struct StepTotals {
  std::uint64_t steps = 0;
  /// Of the messages sent, in bits.
  std::vector<Count> sizes = {};
  std::vector<Count> events = {};
  /// Each is that of the lowest vertex.
  std::optional<Breach> breach = {};
  std::optional<Failure> failure = {};

  void add(const Breach& another) {
    if (!breach || another.vertex < breach->vertex) breach = another;
  }
  void add(const Failure& another) {
    if (!failure || another.vertex < failure->vertex) failure = another;
  }
  void clear() {
    steps = 0;
    sizes.clear();
    events.clear();
    breach.reset();
    failure.reset();
  }
};

using wire::Incident;

/// As the statistics name them.
inline constexpr std::array<std::string_view, 8> incident_names{
    "asked_again",     "injected_drops", "injected_duplicates", "injected_corruptions",
    "injected_delays", "wrong_size",     "unauthentic",         "stale"};

struct Incidents {
  std::array<std::uint64_t, incident_names.size()> counts{};

  std::uint64_t& operator[](Incident incident) { return counts[raw(incident)]; }
  std::uint64_t operator[](Incident incident) const { return counts[raw(incident)]; }

  void add(const Incidents& more) {
    for (std::size_t i = 0; i < counts.size(); ++i) counts[i] += more.counts[i];
  }

  friend bool operator==(const Incidents&, const Incidents&) = default;
};

}  // namespace chromesh
