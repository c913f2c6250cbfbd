#include "chromesh/coordinator/run/simulator.hpp"

#include "chromesh/coordinator/faults/fault_schedule.hpp"
#include "chromesh/coordinator/run/barrier.hpp"
#include "chromesh/coordinator/run/harvest.hpp"
#include "chromesh/coordinator/run/stopwatch.hpp"

namespace chromesh::coordinator {
namespace {

class Simulator {
 public:
  explicit Simulator(const Job& job) : job_(job), faults_(job), barrier_(job), harvest_(job) {}

  RunResult run() {
    Stopwatch watch;
    try {
      start_programs();
      harvest_.begin(watch.lap_seconds());
      while (barrier_.open()) run_round();
      faults_.report_unfired();
    } catch (const RunStopped& stopped) {
      harvest_.stop(stopped);
    }
    harvest_.stats().run_seconds = watch.lap_seconds();
    gather();
    barrier_.write(harvest_.stats());
    return harvest_.finish();
  }

 private:
  void start_programs() {
    programs_.reserve(job_.network.vertices());
    for (std::uint32_t id = 0; id < job_.network.vertices(); ++id) {
      const VertexId vertex{id};
      const std::vector<Color> colors = job_.network.colors_at(vertex, job_.options.initial);
      try {
        programs_.push_back(job_.algorithm->start({vertex, job_.network.degree(vertex), colors}));
      } catch (...) {
        throw job_.program_failure(vertex, daemon::current_exception_text());
      }
    }
  }

  void run_round() {
    job_.check_interrupt();
    const Stopwatch watch;
    arriving_words_.swap(sent_words_);
    sent_words_.clear();
    const std::vector<VertexId> oversize = faults_.fire(barrier_).oversize;
    for (const Call& call : barrier_.calls()) {
      step(call, std::ranges::binary_search(oversize, call.vertex));
    }
    barrier_.close({watch.seconds()});
  }

  void step(const Call& call, bool oversize) {
    for (const Arrival& arrival : call.arrivals) {
      Bits& payload = stepper_.deliver(arrival.port);
      for (std::uint32_t done = 0; done < arrival.bits; done += 64) {
        payload.append(arriving_words_[arrival.first_word + done / 64],
                       std::min(64U, arrival.bits - done));
      }
    }
    try {
      stepper_.step(*programs_[raw(call.vertex)], call.vertex, barrier_.round());
    } catch (...) {
      throw job_.program_failure(call.vertex, daemon::current_exception_text(), barrier_.round());
    }
    if (oversize) stepper_.exceed_cap(job_.parameters.cap_bits);
    if (job_.options.record_messages) {
      for (const Message& message : stepper_.sent()) {
        job_.observer.message({barrier_.round(), call.vertex, message.port}, message.bits);
      }
    }
    barrier_.report(call, stepper_.account());
    for (const Message& message : stepper_.sent()) {
      for (const std::uint64_t word : message.bits.words()) sent_words_.push_back(word);
    }
  }

  void gather() {
    harvest_.add(stepper_.transcript());
    for (std::uint32_t id = 0; id < programs_.size(); ++id) {
      try {
        harvest_.add(VertexId{id}, programs_[id]->output());
      } catch (...) {
        harvest_.stop(job_.program_failure(VertexId{id}, daemon::current_exception_text()));
      }
    }
  }

  const Job& job_;
  FaultSchedule faults_;
  Barrier barrier_;
  Harvest harvest_;
  daemon::Stepper stepper_;
  std::vector<std::unique_ptr<VertexProgram>> programs_;
  std::vector<std::uint64_t> arriving_words_;
  std::vector<std::uint64_t> sent_words_;
};

}  // namespace

RunResult simulate(const Job& job) { return Simulator(job).run(); }

}  // namespace chromesh::coordinator
