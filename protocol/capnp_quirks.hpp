// Comes before any other header of Cap'n Proto.
#pragma once

#include <capnp/common.h>
#include <kj/string.h>

// Cap'n Proto 0.9.0 to 0.10.3 counts on a reversed comparison, which Clang 16 and GCC 13 no longer
// make up. Earlier releases define this operator themselves.
#if CAPNP_VERSION >= 9000 && CAPNP_VERSION < 10004
namespace kj {
inline bool operator==(const char* a, const StringPtr& b) { return StringPtr(a) == b; }
}  // namespace kj
#endif
