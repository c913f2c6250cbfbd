#include "chromesh/node/program/program.hpp"

namespace chromesh {

std::uint64_t Parameters::option(std::string_view name, std::uint64_t otherwise) const {
  const auto found = options.find(name);
  return found == options.end() ? otherwise : found->second;
}

Step::Step(Round round, std::span<const Message> inbox, StepResult& result)
    : round_(round), inbox_(inbox), result_(result) {
  result.sent.clear();
  result.events.clear();
  result.wake = never;
}

}  // namespace chromesh
