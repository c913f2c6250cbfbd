#pragma once

#include <cstdint>

#include "chromesh/protocol/bytes.hpp"
#include "chromesh/protocol/endpoint.hpp"

namespace chromesh::daemon {

using wire::Micros;

/// A vertex's position among those that one daemon hosts, and so the number of its socket.
using Local = std::uint32_t;

/// Carries datagrams, or loses them.
class Transport {
 public:
  virtual ~Transport() = default;

  virtual void transmit(Local from, const wire::Endpoint& to, wire::ByteView bytes) = 0;
  /// Only to measure how long something took. Decisions follow the time that callers pass in.
  virtual Micros now() const = 0;
};

}  // namespace chromesh::daemon
