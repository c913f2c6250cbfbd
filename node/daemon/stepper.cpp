#include "chromesh/node/daemon/stepper.hpp"

#include <utility>

namespace chromesh::daemon {
namespace {

LinkUse use_of(const Message& message) {
  const std::size_t most = std::numeric_limits<std::uint32_t>::max();
  return {message.port, static_cast<std::uint32_t>(std::min(message.bits.size(), most))};
}

}  // namespace

Bits& Stepper::deliver(Port port) {
  if (delivered_ == inbox_.size()) inbox_.emplace_back();
  Message& message = inbox_[delivered_++];
  message.port = port;
  message.bits.clear();
  return message.bits;
}

void Stepper::step(VertexProgram& program, VertexId id, Round round) {
  const std::span<const Message> inbox(inbox_.data(), std::exchange(delivered_, 0));
  received_.clear();
  sent_.clear();
  for (const Message& message : inbox) received_.push_back(use_of(message));

  Step step(round, inbox, result_);
  program.step(step);

  for (const Message& message : result_.sent) {
    sent_.push_back(use_of(message));
    transcript_.add(round, id, message.port, message.bits);
  }
}

void Stepper::exceed_cap(std::uint32_t cap_bits) {
  if (result_.sent.empty()) {
    result_.sent.emplace_back();
    sent_.emplace_back();
  }
  Message& message = result_.sent.front();
  while (message.bits.size() <= cap_bits) message.bits.append(0, 1);
  sent_.front() = use_of(message);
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
