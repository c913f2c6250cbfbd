#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <string>
#include <string_view>

namespace chromesh::wire {

/// Where a vertex's socket is. IPv4 addresses are mapped into IPv6; port 0 means unknown.
struct Endpoint {
  std::array<std::uint8_t, 16> address{};
  std::uint16_t port = 0;

  /// "10.0.0.1:7000" or "[fd00::1]:7000".
  std::string text() const;

  friend auto operator<=>(const Endpoint&, const Endpoint&) = default;
};

/// A name or an address, and a port.
struct HostPort {
  std::string host;
  std::uint16_t port = 0;

  /// Reads HOST:PORT or [IPV6]:PORT. Throws InputError with the cause.
  static HostPort parse(std::string_view text);

  std::string text() const;
};

}  // namespace chromesh::wire
