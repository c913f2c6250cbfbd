#pragma once

#include <cstdint>
#include <string_view>

namespace chromesh {

/// Such as "0.1.0". Daemons must run the coordinator's release, since programs may differ.
std::string_view release();

namespace wire {

inline constexpr std::uint32_t protocol_version = 1;
inline constexpr std::uint32_t journal_version = 1;
inline constexpr std::uint32_t trace_version = 1;

}  // namespace wire
}  // namespace chromesh
