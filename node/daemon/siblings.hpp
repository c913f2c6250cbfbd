#pragma once

#include <sys/types.h>

#include <cstdint>

#include "chromesh/protocol/secure_channel.hpp"

namespace chromesh::daemon {

/// What each sibling writes to its channel to the coordinator, once, before it closes it.
struct Announcement {
  pid_t pid = 0;
  std::uint32_t index = 0;
};

/// Turns this process, which must have one thread, into up to `count` children of its parent.
/// Returns in each of them, with its index; the caller's own is 0.
///
/// Loading libraries and setting OpenSSL up cost several times as much as the rest of a daemon's
/// start. Siblings pay for that once, and share the memory.
std::uint32_t become_siblings(std::uint32_t count, const wire::TlsContext& tls,
                              const wire::Token& token);

}  // namespace chromesh::daemon
