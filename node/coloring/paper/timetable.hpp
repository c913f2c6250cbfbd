// The slots of one epoch, and how they are numbered.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace chromesh::coloring::paper {

/// A stretch of an epoch that repeats one pattern of slots. The first three make up epoch 0.
enum class Block : std::uint8_t {
  hello,
  shade_linial,     ///< once for each of Linial's reductions on G²
  shade_reduction,  ///< once for each shade above Δ²
  offers,
  root_notices,  ///< once for each shade
  first_phase,   ///< once for each subphase (c, r), as are the next two
  later_phases,
  marking,
  relay,        ///< once for each step
  port_naming,  ///< once for each wave through the chains, as are the next two
  chain_linial,
  rounding,
  shift,
};

std::string_view name_of(Block block);

/// What a slot is for, within its block's pattern.
enum class Part : std::uint8_t {
  whole,  ///< the pattern's only slot
  query,
  announce,
  search,
  path,
  sets,
  down,    ///< of a wave, one slot for each step of the chains
  unused,  ///< stands for the upward slots of hops beyond n, which no path has
  up,      ///< one slot for each step and hop, the farthest first
};

/// Consecutive slots alike, with the bounds that a vertex is held to in each.
struct Run {
  Part part = Part::whole;
  std::uint64_t slots = 1;
  std::uint64_t congestion = 1;  ///< records on one link, in one direction, in the whole slot
  /// The rounds that a slot would have if ℓ were no more than n, or 2^64-1 if more. No slot is
  /// shorter, and no vertex may be active after them.
  std::uint64_t active_rounds = 0;
};

struct Position {
  Block block{};
  std::uint64_t repeat = 0;
  Part part = Part::whole;
  std::uint64_t index = 0;  ///< within the run
};

class Timetable {
 public:
  /// Appends a block. All slots together must fit 64 bits.
  void add(Block block, std::uint64_t repeats, std::vector<Run> pattern);

  std::uint64_t slots() const { return slots_; }

  std::uint64_t slot_of(const Position& position) const;
  Position locate(std::uint64_t slot) const;
  const Run& run_of(const Position& position) const;

 private:
  struct Entry {
    Block block{};
    std::uint64_t repeats = 0;
    std::vector<Run> pattern;
    std::uint64_t first_slot = 0;
    std::uint64_t pattern_slots = 0;
  };

  const Entry& entry_of(Block block) const;

  std::vector<Entry> entries_;
  std::uint64_t slots_ = 0;
};

}  // namespace chromesh::coloring::paper
