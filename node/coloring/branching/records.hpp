// What the vertices of `branching` say to each other. A link carries one record in a frame.
#pragma once

#include <array>
#include <boost/container/static_vector.hpp>
#include <cstdint>

#include "chromesh/node/coloring/records.hpp"

namespace chromesh::coloring::branching {

/// The widths of fields in bits. Every vertex works out the same from n, Δ, B and the palette.
struct Widths {
  static constexpr unsigned tag = 4;
  unsigned vertex = 0;
  unsigned port = 0;
  unsigned rank = 0;
  unsigned color = 0;
  unsigned color_count = 0;
  unsigned window = 0;
  unsigned window_colors = 0;
  unsigned depth = 0;
  unsigned hop = 0;
  unsigned doublings = 0;
};

enum class Tag : std::uint8_t {
  propose,
  reject,
  token,
  ask,
  offer,
  follow,
  reserve,
  claim,
  commit,
  check
};

inline constexpr std::array tag_names{"propose", "reject",  "token", "ask",    "offer",
                                      "follow",  "reserve", "claim", "commit", "check"};
static_assert(tag_names.size() == raw(Tag::check) + 1);

/// The colors of one record.
inline constexpr std::uint32_t most_offered = 7;
using Colors = boost::container::static_vector<Color, most_offered>;

/// Names the chains of an uncolored edge by the end from which they start.
struct Root {
  VertexId vertex{};
  Port port{};

  void fields(auto& field, const Widths& widths) {
    field("root", vertex, widths.vertex);
    field("port", port, widths.port);
  }
  friend bool operator==(const Root&, const Root&) = default;
};

/// The edge has this color, unless the receiver answers.
struct Propose {
  static constexpr Tag tag = Tag::propose;
  Color color{};
  VertexId id{};
  std::uint32_t rank = 0;  ///< the bits in the sender's degree
  bool instead = false;    ///< of the receiver's proposal, which this rejects

  void fields(auto& field, const Widths& widths) {
    field("color", color, widths.color);
    field("id", id, widths.vertex);
    field("rank", rank, widths.rank);
    field("instead", instead, 1);
  }
};

/// Turns a proposal down, and shows the sender's available colors in one window of the palette.
struct Reject {
  static constexpr Tag tag = Tag::reject;
  std::uint32_t window = 0;
  std::uint64_t available = 0;

  void fields(auto& field, const Widths& widths) {
    field("window", window, widths.window);
    field("available", available, widths.window_colors);
  }
};

/// One branch of a search. The sender could give the edge any of the colors.
struct Token {
  static constexpr Tag tag = Tag::token;
  Root root;
  std::uint32_t hop = 1;   ///< the receiver's place on the chain
  std::uint32_t left = 0;  ///< the hops that it may still go
  bool narrow = false;     ///< it branches in its last hops only
  Colors colors = {};

  void fields(auto& field, const Widths& widths) {
    root.fields(field, widths);
    field("hop", hop, widths.depth);
    field("left", left, widths.depth);
    field("narrow", narrow, 1);
    field.list("colors", colors, widths.color_count, widths.color);
  }
};

/// Asks a neighbor for its offer.
struct Ask {
  static constexpr Tag tag = Tag::ask;

  void fields(auto& /*field*/, const Widths& /*widths*/) {}
};

/// The sender's lowest available colors.
struct Offer {
  static constexpr Tag tag = Tag::offer;
  Colors colors = {};

  void fields(auto& field, const Widths& widths) {
    field.list("colors", colors, widths.color_count, widths.color);
  }
};

/// A token that keeps to a bichromatic path.
struct Follow {
  static constexpr Tag tag = Tag::follow;
  Root root;
  Walk walk;
  std::uint32_t doublings = 0;  ///< of the step length, at which it stops

  void fields(auto& field, const Widths& widths) {
    root.fields(field, widths);
    field("next", walk.next, widths.color);
    field("other", walk.other, widths.color);
    field("hop", walk.hop, widths.hop);
    field("doublings", doublings, widths.doublings);
  }
};

/// A record that names a chain, and the color that it would give the edge.
template <Tag kind>
struct ChainColor {
  static constexpr Tag tag = kind;
  Root root;
  Color color{};

  void fields(auto& field, const Widths& widths) {
    root.fields(field, widths);
    field("color", color, widths.color);
  }
};
using Reserve = ChainColor<Tag::reserve>;  ///< asks a leaf of a fan for its claim
using Claim = ChainColor<Tag::claim>;      ///< the chain is reserved from this edge to its end

/// The edge has its new color.
struct Commit {
  static constexpr Tag tag = Tag::commit;
  std::uint32_t place = 1;  ///< of the edge in the chain

  void fields(auto& field, const Widths& widths) { field("place", place, widths.hop + 1); }
};

/// After a restart: the sender has this color for the edge.
struct Check {
  static constexpr Tag tag = Tag::check;
  Color color{};
  VertexId id{};

  void fields(auto& field, const Widths& widths) {
    field("color", color, widths.color);
    field("id", id, widths.vertex);
  }
};

}  // namespace chromesh::coloring::branching
