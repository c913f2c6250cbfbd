#include "chromesh/node/daemon/stepper.hpp"

namespace chromesh::daemon {

void Stepper::exceed_cap(std::uint32_t cap_bits) {
  if (result_.sent.empty()) result_.sent.emplace_back();
  Message& message = result_.sent.front();
  while (message.bits.size() <= cap_bits) message.bits.append(0, 1);
}

StepAccount Stepper::account() {
  uses_.clear();
  for (std::size_t index = 0; index < received_; ++index) uses_.push_back(use_of(inbox_[index]));
  for (const Message& message : result_.sent) uses_.push_back(use_of(message));
  const std::span<const LinkUse> uses = uses_;
  return {uses.first(received_), uses.subspan(received_), result_.events, result_.wake};
}

std::string current_exception_text() {
  try {
    throw;
  } catch (const std::exception& error) {
    return error.what();
  } catch (...) {
    return "an exception that is not a std::exception";
  }
}

}  // namespace chromesh::daemon
