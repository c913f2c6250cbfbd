#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace chromesh {

/// Such as "0.2.0".
std::string_view release();

/// A digest of the sources of chromesh-node: support/, protocol/ and node/. It is the same for
/// every compiler and architecture. Daemons must have the coordinator's.
std::string_view build_digest();

/// The linker's ID of the running program, or empty if it has none. It covers a user's own
/// algorithms, but it also changes with the compiler.
const std::string& executable_id();

namespace wire {

inline constexpr std::uint32_t protocol_version = 2;
inline constexpr std::uint32_t journal_version = 2;

}  // namespace wire
}  // namespace chromesh
