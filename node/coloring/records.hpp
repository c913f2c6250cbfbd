// What the stages that `adaptive` and `paper` share say to each other.
#pragma once

#include <array>
#include <cstdint>

#include "chromesh/node/coloring/short_vector.hpp"

namespace chromesh::coloring {

/// Names an uncolored edge, and so the chains on it, within one epoch; the paper's ID(e).
/// Its high bits are the root's ID, and any below them the root's port.
enum class ChainId : std::uint64_t {};

/// The widths of fields in bits. Every vertex works out the same from n, Δ and the epoch.
struct Widths {
  static constexpr unsigned tag = 5;
  unsigned vertex = 0;
  unsigned chain = 0;
  unsigned degree = 0;
  unsigned color = 0;
  unsigned color_count = 0;
  unsigned hop = 0;
  unsigned step = 0;
  unsigned ticket = 0;
};

enum class Tag : std::uint8_t {
  hello,
  offer,
  search,
  return_,
  notify,
  reply,
  notice,
  check,
  status,
  join,
  relay,
  commit,
  // The greedy start, and the selection of `adaptive`.
  propose,
  accept,
  reject,
  vote,
  // Only `paper`.
  shade,
  shade_query,
  shade_count,
  shade_census,
  shade_list,
  broadcast,
  aggregate,
  interval,
  letters,
  // The fan trials and the offers of `adaptive`.
  probe,
  pledge,
  settle,
  ask,
};

inline constexpr std::array tag_names{
    "hello",       "offer",        "search",     "return",    "notify",    "reply",
    "notice",      "check",        "status",     "join",      "relay",     "commit",
    "propose",     "accept",       "reject",     "vote",      "shade",     "shade_query",
    "shade_count", "shade_census", "shade_list", "broadcast", "aggregate", "interval",
    "letters",     "probe",        "pledge",     "settle",    "ask"};
static_assert(tag_names.size() == raw(Tag::ask) + 1);

/// How a candidate chain ended; the paper's `success` of 1, 0 and -1.
enum class Outcome : std::uint8_t { unknown, successful, hopeful, abandoned };

struct Hello {
  static constexpr Tag tag = Tag::hello;
  VertexId id{};
  std::uint32_t degree = 0;

  void fields(auto& field, const Widths& widths) {
    field("id", id, widths.vertex);
    field("degree", degree, widths.degree);
  }
};

/// The sender's lowest available colors.
struct Offer {
  static constexpr Tag tag = Tag::offer;
  ColorList colors;

  void fields(auto& field, const Widths& widths) {
    field.list("colors", colors, widths.color_count, widths.color);
  }
};

/// Names one candidate chain: a center builds at most one on each uncolored edge.
struct CandidateId {
  ChainId chain{};
  VertexId center{};

  void fields(auto& field, const Widths& widths) {
    field("chain", chain, widths.chain);
    field("center", center, widths.vertex);
  }
  friend auto operator<=>(const CandidateId&, const CandidateId&) = default;
};

/// A token's place on a bichromatic path.
struct Walk {
  Color next{};           ///< the color of the edge to leave by
  Color other{};          ///< the same as `next` where there is no path to follow
  std::uint32_t hop = 1;  ///< the receiver's distance from the center, d_P(x, v)

  Walk onward() const { return {other, next, hop + 1}; }
  void fields(auto& field, const Widths& widths) {
    field("next", next, widths.color);
    field("other", other, widths.color);
    field("hop", hop, widths.hop);
  }
};

/// τ_search: does the path from the fan's last leaf lead to the center, or to `twin`?
struct Search {
  static constexpr Tag tag = Tag::search;
  CandidateId id;
  VertexId twin{};  ///< z_q, the earlier leaf with the same representative color
  Walk walk;

  void fields(auto& field, const Widths& widths) {
    id.fields(field, widths);
    field("twin", twin, widths.vertex);
    walk.fields(field, widths);
  }
};

/// τ_notify: lays out the path of a candidate chain.
struct Notify {
  static constexpr Tag tag = Tag::notify;
  CandidateId id;
  Walk walk;
  std::uint64_t ticket = 0;  ///< read and changed by the TipRule alone

  void fields(auto& field, const Widths& widths) {
    id.fields(field, widths);
    walk.fields(field, widths);
    field("ticket", ticket, widths.ticket);
  }
};

/// τ_reply: carries the outcome from the path's end back to the center.
struct Reply {
  static constexpr Tag tag = Tag::reply;
  CandidateId id;
  Outcome outcome = Outcome::unknown;
  bool passed_tip = false;

  void fields(auto& field, const Widths& widths) {
    id.fields(field, widths);
    field("outcome", outcome, 2);
    field("passed_tip", passed_tip, 1);
  }
};

/// Tells the receiver that it is within two hops of R_phase(e).
struct Notice {
  static constexpr Tag tag = Tag::notice;
  ChainId chain{};
  std::uint32_t phase = 0;
  bool second_hop = false;

  void fields(auto& field, const Widths& widths) {
    field("chain", chain, widths.chain);
    field("phase", phase, widths.step);
    field("second_hop", second_hop, 1);
  }
};

/// Tells a fan's leaf that it lies on the chosen chain, and the color that its edge would get.
struct Join {
  static constexpr Tag tag = Tag::join;
  ChainId chain{};
  std::uint32_t step = 0;
  Color color{};

  void fields(auto& field, const Widths& widths) {
    field("chain", chain, widths.chain);
    field("step", step, widths.step);
    field("color", color, widths.color);
  }
};

/// A record that says all by arriving.
template <Tag kind>
struct Signal {
  static constexpr Tag tag = kind;

  void fields(auto& /*field*/, const Widths& /*widths*/) {}
};

/// A record that only names a color.
template <Tag kind>
struct AboutColor {
  static constexpr Tag tag = kind;
  Color color{};

  void fields(auto& field, const Widths& widths) { field("color", color, widths.color); }
};

/// A record that only names a candidate chain, whose path the vertices on it remember.
template <Tag kind>
struct AlongPath {
  static constexpr Tag tag = kind;
  CandidateId id;

  void fields(auto& field, const Widths& widths) { id.fields(field, widths); }
};
using Check = AlongPath<Tag::check>;    ///< τ_check: is a tip on this path marked?
using Status = AlongPath<Tag::status>;  ///< τ_status: one is
using Relay = AlongPath<Tag::relay>;    ///< this path is part of the chosen chain

/// A record that only names a chain.
template <Tag kind>
struct AboutChain {
  static constexpr Tag tag = kind;
  ChainId chain{};

  void fields(auto& field, const Widths& widths) { field("chain", chain, widths.chain); }
};
using Return = AboutChain<Tag::return_>;  ///< τ_return: the search met the twin
using Commit = AboutChain<Tag::commit>;   ///< this chain is to be shifted

}  // namespace chromesh::coloring
