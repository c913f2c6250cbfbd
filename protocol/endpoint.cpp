#include "chromesh/protocol/endpoint.hpp"

#include <arpa/inet.h>

#include <charconv>

#include "chromesh/support/errors.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::wire {

std::string Endpoint::text() const {
  std::array<char, INET6_ADDRSTRLEN> buffer{};
  inet_ntop(AF_INET6, address.data(), buffer.data(), buffer.size());
  std::string_view host = buffer.data();
  constexpr std::string_view mapped = "::ffff:";
  if (host.starts_with(mapped) && host.find('.') != std::string_view::npos) {
    host.remove_prefix(mapped.size());
  }
  return HostPort{std::string(host), port}.text();
}

HostPort HostPort::parse(std::string_view text) {
  const auto refuse = [&](const std::string& cause) {
    return InputError("'" + printable(text) + "' is not HOST:PORT: " + cause);
  };
  const std::size_t colon = text.rfind(':');
  if (colon == std::string_view::npos || text.ends_with(']')) throw refuse("it has no port");

  std::string_view host = text.substr(0, colon);
  if (host.starts_with('[') && host.ends_with(']')) {
    host = host.substr(1, host.size() - 2);
  } else if (host.find(':') != std::string_view::npos) {
    throw refuse("an IPv6 address goes in brackets, as in [::1]:7000");
  }
  if (host.empty()) throw refuse("it has no host");

  HostPort result{std::string(host)};
  const char* const last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data() + colon + 1, last, result.port);
  if (error != std::errc{} || end != last) throw refuse("the port must be a number up to 65535");
  return result;
}

std::string HostPort::text() const {
  const bool bracketed = host.find(':') != std::string::npos;
  return (bracketed ? "[" + host + "]" : host) + ":" + std::to_string(port);
}

}  // namespace chromesh::wire
