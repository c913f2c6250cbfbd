// Comes before any other header of Cap'n Proto.
#pragma once

#include <capnp/common.h>
#include <kj/string.h>

// Cap'n Proto 0.9 counts on reversed comparisons, which Clang 16 and GCC 13 no longer make up.
#if CAPNP_VERSION < 10000
namespace kj {
inline bool operator==(const char* a, const StringPtr& b) { return StringPtr(a) == b; }
}  // namespace kj
#endif
