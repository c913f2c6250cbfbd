#pragma once

#include <algorithm>

#include "chromesh/node/daemon/transport.hpp"
#include "chromesh/protocol/control.hpp"

namespace chromesh::daemon {

/// Measures what a link's round trip takes beyond its planned delays, from the clock readings that
/// answers echo, and sets its timer.
class RoundTrip {
 public:
  /// Returns the sample, unless it is of no use.
  std::optional<Micros> measure(Micros asked_at, Micros now, const wire::LinkFaults& planned) {
    // An echo that is not newer than the last is a copy, and would pass for a slow answer.
    if (asked_at <= last_asked_at_ || asked_at > now) return {};
    const bool first = last_asked_at_ == Micros::zero();
    last_asked_at_ = asked_at;
    const Micros sample =
        std::clamp(now - asked_at - Micros(planned.round_trip_micros), Micros{}, longest_sample);
    // Samples come only with losses, so the estimate must recover from a stall in a few of them.
    estimate_ += (sample - estimate_) / (first ? 1 : sample < estimate_ ? 2 : 8);
    return sample;
  }

  /// How long to wait for a message that has been asked for `requests` times. The back-off is
  /// gentle, as a link carries one message a round and loss rarely means that it is congested.
  Micros patience(std::uint32_t requests, const wire::LinkFaults& planned) const {
    if (planned.resend_micros > 0) return Micros(planned.resend_micros);
    Micros wait = 2 * (Micros(planned.round_trip_micros) + estimate_) + slack;
    const Micros most = std::max(4 * wait, longest_back_off);
    for (; requests > 0 && wait < most; --requests) wait += wait / 4;
    return std::min(wait, most);
  }

 private:
  static constexpr Micros slack{500};
  static constexpr Micros longest_back_off{100'000};
  static constexpr Micros longest_sample{10'000'000};

  Micros estimate_{750};
  Micros last_asked_at_{};
};

}  // namespace chromesh::daemon
