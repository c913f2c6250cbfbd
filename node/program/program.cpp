#include "chromesh/node/program/program.hpp"

namespace chromesh {

std::uint64_t Parameters::option(std::string_view name, std::uint64_t otherwise) const {
  const auto found = options.find(name);
  return found == options.end() ? otherwise : found->second;
}

}  // namespace chromesh
