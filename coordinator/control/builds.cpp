#include "chromesh/coordinator/control/builds.hpp"

#include <fmt/format.h>

#include "chromesh/protocol/version.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {

using SameIn = AlgorithmEntry::SameIn;

std::string build_objection(const wire::Hello& hello) {
  if (hello.protocol != wire::protocol_version || hello.release != release()) {
    return fmt::format("it is release {} with protocol {}, but the coordinator is '{}' with {}",
                       quote(hello.release), hello.protocol, release(), wire::protocol_version);
  }
  if (hello.build == build_digest()) return {};
  return fmt::format(
      "it is build {} of release {}, but the coordinator is build '{}'; build both from the same "
      "sources",
      quote(hello.build), release(), build_digest());
}

bool may_differ(const AlgorithmEntry& entry, const wire::Hello& hello) {
  return (hello.executable.empty() || hello.executable != executable_id()) &&
         entry.same_in == SameIn::executable;
}

std::string build_of(const AlgorithmEntry& entry) {
  return std::string(build_digest()) +
         (entry.same_in == SameIn::executable ? '+' + executable_id() : "");
}

}  // namespace chromesh::coordinator
