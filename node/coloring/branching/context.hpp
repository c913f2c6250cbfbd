#pragma once

#include <cstdint>

#include "chromesh/node/coloring/branching/timetable.hpp"
#include "chromesh/node/coloring/branching/word_writer.hpp"
#include "chromesh/node/coloring/edge_colors.hpp"
#include "chromesh/node/coloring/events.hpp"
#include "chromesh/node/coloring/hash.hpp"
#include "chromesh/node/program/links.hpp"

namespace chromesh::coloring::branching {

/// A vertex in one frame, as a stage sees it.
///
/// Nothing is queued. A link carries the first record that is sent on it in a frame, and the
/// stages run in order of urgency. So every record takes exactly one frame for each hop.
class Context {
 public:
  Context(VertexId id, std::uint32_t first_degree, EdgeColors& colors, const Timetable& timetable,
          Step& step)
      : id(id),
        first_degree(first_degree),
        colors(colors),
        timetable(timetable),
        now(step.round().tick),
        step_(step) {
    if (colors.degree() > 64) more_links_.resize((colors.degree() - 1) / 64);
    for (const Message& message : step.inbox()) tags_ |= 1U << tag_of(message);
  }

  const VertexId id;
  /// At its start. Neighbors compare it, so it must not change under a message in flight.
  const std::uint32_t first_degree;
  EdgeColors& colors;
  const Timetable& timetable;
  const std::uint64_t now;

  bool has_records() const { return tags_ != 0; }
  template <class Record>
  bool has() const {
    return (tags_ >> raw(Record::tag) & 1) != 0;
  }
  bool has_sent() const { return has_sent_; }

  /// Calls `handle(port, record)` for each record of this kind that has arrived.
  template <class Record>
  void receive(auto&& handle) const {
    if (!has<Record>()) return;
    for (const Message& message : step_.inbox()) {
      if (tag_of(message) != raw(Record::tag)) continue;
      FieldReader reader(message.bits, header_bits);
      Record record;
      record.fields(reader, timetable.widths);
      if (!reader.cut_short()) handle(message.port, std::as_const(record));
    }
  }

  bool can_send(Port port) const {
    const std::uint64_t links = raw(port) < 64 ? first_links_ : more_links_[raw(port) / 64 - 1];
    return (links >> raw(port) % 64 & 1) == 0;
  }

  /// Drops the record if the link is in use.
  template <class Record>
  void send(Port port, Record record) {
    if (!can_send(port)) return;
    std::uint64_t& links = raw(port) < 64 ? first_links_ : more_links_[raw(port) / 64 - 1];
    links |= std::uint64_t{1} << raw(port) % 64;
    has_sent_ = true;
    WordWriter writer;
    writer("", raw(Record::tag) << Reassembler::header_bits, header_bits);
    record.fields(writer, timetable.widths);
    step_.send(port, writer.finish());
  }

  void wake_at(std::uint64_t frame) { step_.wake_at({0, frame}); }

  void emit(EventKind kind, const std::array<std::uint32_t, 5>& values = {}) {
    step_.emit({raw(kind), values});
  }

  /// A hashed choice of one in `count`, which differs by vertex, frame and port.
  std::uint32_t one_of(std::uint64_t count, Port port, std::uint32_t salt = 0) const {
    const std::uint64_t mixed = hash(std::uint64_t{raw(id)} << 32 | raw(port), 4 * now + salt);
    return static_cast<std::uint32_t>((mixed >> 32) * count >> 32);
  }

  /// A hashed one of its own available colors, or `no_color`.
  Color some_color(Port port) const {
    return colors.pick_available(own_colors(), one_of(std::uint64_t{1} << 32, port, 1));
  }

  /// The colors that it picks from of its own accord. They follow the degree, not the palette.
  std::uint32_t own_colors() const {
    return static_cast<std::uint32_t>(
        std::min<std::uint64_t>(colors.palette(), std::uint64_t{4} * colors.degree()));
  }

 private:
  static constexpr unsigned header_bits = Reassembler::header_bits + Widths::tag;

  static unsigned tag_of(const Message& message) {
    return static_cast<unsigned>(message.bits.read(Reassembler::header_bits, Widths::tag));
  }

  Step& step_;
  std::uint32_t tags_ = 0;  // a bit for each tag in the inbox
  bool has_sent_ = false;
  // A bit for each link that is in use.
  std::uint64_t first_links_ = 0;
  ShortVector<std::uint64_t, 7> more_links_;
};

}  // namespace chromesh::coloring::branching
