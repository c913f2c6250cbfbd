#pragma once

#include "chromesh/node/program/program.hpp"

namespace chromesh {

/// A program that runs elsewhere, and so gains from being asked ahead of time. Each step or output
/// that is announced must then be taken, with the same arguments. None needs to be announced.
class PipelinedProgram : public VertexProgram {
 public:
  virtual void announce(Round round, std::span<const Message> inbox) = 0;
  virtual void announce_output() = 0;

  /// Null for any other program, and for one that has been wrapped.
  static PipelinedProgram* of(VertexProgram& program) {
    return dynamic_cast<PipelinedProgram*>(&program);
  }
};

/// Starts only such programs. They must be used on the thread that started them.
class PipelinedAlgorithm : public Algorithm {
 public:
  bool takes_changes() const final { return false; }
};

inline bool is_pipelined(const Algorithm& algorithm) {
  return dynamic_cast<const PipelinedAlgorithm*>(&algorithm) != nullptr;
}

}  // namespace chromesh
