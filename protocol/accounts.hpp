// What vertices and daemons tell the coordinator about their work: sizes and counts, no payloads.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "chromesh/protocol/enums.hpp"
#include "chromesh/protocol/ids.hpp"

namespace chromesh {

/// The range of the bit cap B. A message of the largest size still fits in one IPv6 packet.
inline constexpr std::uint32_t min_cap_bits = 16;
inline constexpr std::uint32_t max_cap_bits = 8192;

/// One message, as either of its ends reports it.
struct LinkUse {
  Port port{};
  std::uint32_t bits = 0;

  friend bool operator==(const LinkUse&, const LinkUse&) = default;
};

/// What the coordinator learns of one step.
struct StepAccount {
  VertexId vertex{};
  std::span<const LinkUse> received = {};
  std::span<const LinkUse> sent = {};
  std::span<const Event> events = {};
  Round wake = never;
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
