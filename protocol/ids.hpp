#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <limits>
#include <type_traits>

namespace chromesh {

/// A vertex's identifier. The runtime's are 0..n-1, and so are programs' unless --id-bits is given.
enum class VertexId : std::uint32_t {};

/// One of a vertex's own links, in 0..degree-1.
enum class Port : std::uint32_t {};

/// An edge color, counted from 0.
enum class Color : std::uint32_t {};

inline constexpr Port no_port{std::numeric_limits<std::uint32_t>::max()};
inline constexpr Color no_color{std::numeric_limits<std::uint32_t>::max()};

/// The number behind an identifier.
template <class Id>
  requires std::is_enum_v<Id>
constexpr std::underlying_type_t<Id> raw(Id id) {
  return static_cast<std::underlying_type_t<Id>>(id);
}

/// A round, as a position in the algorithm's schedule.
///
/// Most algorithms stay in slot 0, where `tick` is the round number. One whose round numbers pass
/// 2^64 divides time into slots of known lengths and counts ticks within each; it must not send
/// in a slot's last tick, because a message always arrives at the next tick of the same slot.
struct Round {
  std::uint64_t slot = 0;
  std::uint64_t tick = 0;

  constexpr Round next() const { return {slot, tick + 1}; }
  friend constexpr auto operator<=>(const Round&, const Round&) = default;
};

/// Every vertex is stepped in this round.
inline constexpr Round first_round{0, 1};

/// Later than every round.
inline constexpr Round never{std::numeric_limits<std::uint64_t>::max(), 0};

/// A vertex's note for statistics and traces. No program can read one back.
struct Event {
  std::uint32_t kind = 0;  ///< indexes Algorithm::event_names()
  std::array<std::uint32_t, 5> values{};
};

}  // namespace chromesh
