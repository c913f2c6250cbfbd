#pragma once

#include <string>
#include <vector>

#include "chromesh/coordinator/control/membership.hpp"

namespace chromesh::coordinator {

/// Says in words what a run is waiting for. Long lists are cut to their first few items.
class Diagnosis {
 public:
  Diagnosis(const Job& job, const Placement& placement, const Assignments& assignments,
            const Membership& membership)
      : job_(job), placement_(placement), assignments_(assignments), membership_(membership) {}

  /// "2 of 4 daemons: daemon 1 (...), daemon 3 (...)"
  std::string absent_daemons() const;

  /// "links 'a' - 'b', 'a' - 'c'": those that join a seat's vertices to others.
  std::string links_of(wire::Seat seat) const;

  /// For a seat that owes an answer.
  std::string silence_of(wire::Seat seat) const;
  /// Continues that. `port` is where a message is due, or `no_port`.
  std::string due_to_step(VertexId vertex, Port port) const;

  /// Throws wire::ProtocolError if there is no such link.
  void check_link(wire::LinkEnd end) const;
  /// For a message that a daemon says it awaits. It checks the link.
  std::string wait_on(wire::LinkEnd end, bool probing) const;

 private:
  const Job& job_;
  const Placement& placement_;
  const Assignments& assignments_;
  const Membership& membership_;
};

/// Collects items for a message, and words only the first few.
class ShortList {
 public:
  template <class Describe>
  void add(const Describe& describe) {
    if (++count_ <= shown) items_.push_back(describe());
  }

  std::size_t size() const { return count_; }
  std::vector<std::string> lines() const;
  std::string join(std::string_view separator) const;

 private:
  static constexpr std::size_t shown = 6;

  std::vector<std::string> items_;
  std::size_t count_ = 0;
};

}  // namespace chromesh::coordinator
