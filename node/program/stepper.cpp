#include "chromesh/node/program/stepper.hpp"

#include "chromesh/support/errors.hpp"

namespace chromesh {

void Stepper::note_failure(VertexId id, StepTotals& totals) {
  totals.add(Failure{current_exception_text(), id});
  result_ = {};
}

void Stepper::exceed_cap() {
  if (result_.sent.empty()) result_.sent.emplace_back();
  Bits& bits = result_.sent.front().bits;
  while (bits.size() <= cap_bits_) bits.append(0, 1);
}

}  // namespace chromesh
