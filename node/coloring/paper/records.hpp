// The records that only `paper` sends. A vertex's color under ψ is called its shade, to keep it
// apart from the colors of edges.
#pragma once

#include <cstdint>
#include <vector>

#include "chromesh/node/coloring/paper/linial.hpp"
#include "chromesh/node/coloring/records.hpp"
#include "chromesh/protocol/bits.hpp"

namespace chromesh::coloring::paper {

struct PaperWidths : Widths {
  unsigned point = 0;       ///< also a count of points or of collisions
  unsigned part_count = 0;  ///< of the search on G²
  unsigned shade = 0;       ///< in 0..Δ²
  unsigned conflict = 0;    ///< a port or degree in the conflict graph
  unsigned sum = 0;         ///< an aggregate
  unsigned broadcast = 0;   ///< a number that a root tells its chain; it may be as large as an ID
  /// A number that passes between chains. A link carries D of them at once, so the running time
  /// needs this to be O(log D), which is less than an ID.
  unsigned letter = 0;
};

/// The sender's new shade.
struct Shade {
  static constexpr Tag tag = Tag::shade;
  std::uint64_t shade = 0;

  void fields(auto& field, const PaperWidths& widths) { field("shade", shade, widths.vertex); }
};

/// How often do your and your other neighbors' polynomials meet mine in this range?
struct ShadeQuery {
  static constexpr Tag tag = Tag::shade_query;
  PointRange range;

  void fields(auto& field, const PaperWidths& widths) {
    field("first", range.first, widths.point);
    field("size", range.size, widths.point);
  }
};

/// The answer, for each part of the range but the last.
struct ShadeCount {
  static constexpr Tag tag = Tag::shade_count;
  std::vector<std::uint64_t> collisions;

  void fields(auto& field, const PaperWidths& widths) {
    field.list("collisions", collisions, widths.part_count, widths.point);
  }
};

/// Which of the Δ²+1 final shades do you and your other neighbors have?
struct ShadeCensus {
  static constexpr Tag tag = Tag::shade_census;

  void fields(auto& /*field*/, const PaperWidths& /*widths*/) {}
};

struct ShadeList {
  static constexpr Tag tag = Tag::shade_list;
  std::vector<std::uint64_t> shades;

  void fields(auto& field, const PaperWidths& widths) {
    field.list("shades", shades, widths.degree, widths.shade);
  }
};

/// From a chain's root to all its vertices.
struct Broadcast {
  static constexpr Tag tag = Tag::broadcast;
  static constexpr std::size_t most_values = 3;
  ChainId chain{};
  std::vector<std::uint64_t> values;

  void fields(auto& field, const PaperWidths& widths) {
    field("chain", chain, widths.chain);
    field.list("values", values, bits_for(most_values), widths.broadcast);
  }
};

/// The sum over a subtree of a chain.
struct Aggregate {
  static constexpr Tag tag = Tag::aggregate;
  ChainId chain{};
  std::uint64_t sum = 0;

  void fields(auto& field, const PaperWidths& widths) {
    field("chain", chain, widths.chain);
    field("sum", sum, widths.sum);
  }
};

/// The conflict-graph ports of the receiver's subtree are numbered from `first`.
struct Interval {
  static constexpr Tag tag = Tag::interval;
  ChainId chain{};
  std::uint64_t first = 0;

  void fields(auto& field, const PaperWidths& widths) {
    field("chain", chain, widths.chain);
    field("first", first, widths.conflict);
  }
};

/// A message on one edge of the conflict graph.
struct Letter {
  std::uint64_t port = 0;
  std::uint64_t value = 0;

  void fields(auto& field, const PaperWidths& widths) {
    field("port", port, widths.conflict);
    field("value", value, widths.letter);
  }
};

/// The letters to a chain, on their way up its tree.
struct Letters {
  static constexpr Tag tag = Tag::letters;
  ChainId chain{};
  std::vector<Letter> letters;

  void fields(auto& field, const PaperWidths& widths) {
    field("chain", chain, widths.chain);
    field.structs("letters", letters, widths.conflict, widths);
  }
};

}  // namespace chromesh::coloring::paper
