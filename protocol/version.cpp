#include "chromesh/protocol/version.hpp"

namespace chromesh {

std::string_view release() { return CHROMESH_RELEASE; }

}  // namespace chromesh
