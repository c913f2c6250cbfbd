#include "chromesh/coordinator/engines/lockstep/simulator.hpp"

#include "chromesh/coordinator/core/barrier.hpp"
#include "chromesh/coordinator/core/fault_schedule.hpp"
#include "chromesh/coordinator/engines/lockstep/pipeline.hpp"
#include "chromesh/node/program/stepper.hpp"

namespace chromesh::coordinator {
namespace {

/// For fewer steps, waking another thread would take longer than they do.
constexpr std::size_t batch_steps = 256;
/// One thread checks every step, and could not keep up with more.
constexpr std::size_t most_default_threads = 4;

/// What a stretch of a round's vertices did, kept until the barrier takes it. Different threads
/// fill different batches, so no two share a cache line.
struct alignas(64) Batch {
  wire::Report report;
  /// The payloads that were sent, end to end, each in whole words.
  std::vector<std::uint64_t> words;
};

void unpack(const std::uint64_t* words, std::uint32_t bits, Bits& payload) {
  for (; bits > 64; bits -= 64) payload.append(*words++, 64);
  if (bits > 0) payload.append(*words, bits);
}

std::size_t threads_for(const EngineOptions& options) {
  if (options.threads > 0) return options.threads;
  return std::clamp<std::size_t>(std::thread::hardware_concurrency(), 1, most_default_threads);
}

/// Threads step stretches of a round's vertices, and the barrier takes their steps in order of ID.
/// So the count of threads changes neither the transcript nor which violation is found first.
class Simulator {
 public:
  Simulator(const Job& job, const EngineOptions& options, Observer& observer)
      : job_(job),
        observer_(observer),
        result_(job),
        faults_(job, observer),
        barrier_(job, observer, result_.stats()),
        threads_(threads_for(options)),
        pipeline_(threads_.size()),
        batches_(pipeline_.window()) {}

  RunResult run() {
    Stopwatch watch;
    try {
      start_programs();
      result_.begin(watch.lap_seconds());
      while (barrier_.open()) run_round();
      faults_.report_unfired();
    } catch (const RunStopped& stopped) {
      result_.stop(stopped);
      if (stopped.outcome() == Outcome::round_limit) faults_.report_unfired();
    }
    result_.stats().run_seconds = watch.lap_seconds();
    gather();
    barrier_.finish();
    return result_.finish();
  }

 private:
  struct alignas(64) PerThread {
    Stepper stepper;
  };

  void start_programs() {
    programs_.reserve(job_.network.vertices());
    for (std::uint32_t id = 0; id < job_.network.vertices(); ++id) {
      const VertexId vertex{id};
      const std::vector<Color> input = job_.input(vertex);
      try {
        programs_.push_back(job_.algorithm->start({vertex, job_.network.degree(vertex), input}));
      } catch (...) {
        throw job_.program_failure(vertex, current_exception_text());
      }
    }
  }

  void run_round() {
    job_.check_interrupt();
    const Stopwatch watch;
    arriving_words_.swap(sent_words_);
    sent_words_.clear();
    round_ = barrier_.round();
    oversize_ = faults_.fire(barrier_).oversize;
    const std::span<const Call> calls = barrier_.calls();
    const auto stretch = [&](std::size_t item) {
      return calls.subspan(item * batch_steps,
                           std::min(batch_steps, calls.size() - item * batch_steps));
    };
    const auto batch = [&](std::size_t item) -> Batch& { return batches_[item % batches_.size()]; };
    // A round that fails is stepped to its end, or the outputs would show how far the threads had
    // got.
    std::optional<RunStopped> stopped;
    pipeline_.run((calls.size() + batch_steps - 1) / batch_steps,
                  [&](std::size_t item, std::size_t thread) {
                    step(stretch(item), threads_[thread].stepper, batch(item));
                  },
                  [&](std::size_t item) {
                    try {
                      if (!stopped) report(stretch(item), batch(item));
                    } catch (const RunStopped& reason) {
                      stopped = reason;
                    }
                  });
    if (stopped) throw RunStopped(*stopped);
    barrier_.close({watch.seconds()});
  }

  [[gnu::flatten]] void step(std::span<const Call> calls, Stepper& stepper, Batch& batch) const {
    batch.report.clear_steps();
    batch.words.clear();
    // Walks of the page table overlap only if they follow each other closely.
    for (const Call& call : calls) prefetch_program(call, 2);
    try {
      for (std::size_t index = 0; index < calls.size(); ++index) {
        if (index + 6 < calls.size()) prefetch(calls[index + 6]);
        const Call& call = calls[index];
        for (const Arrival& arrival : call.arrivals) {
          unpack(arriving_words_.data() + arrival.first_word, arrival.bits,
                 stepper.deliver(arrival.port));
        }
        stepper.step(*programs_[raw(call.vertex)], call.vertex, round_);
        if (std::ranges::binary_search(oversize_, call.vertex)) {
          stepper.exceed_cap(job_.parameters.cap_bits);
        }
        stepper.add_to(batch.report, call.vertex, /*with_received=*/false);
        for (const Message& message : stepper.sent()) {
          for (const std::uint64_t word : message.bits.words()) batch.words.push_back(word);
        }
      }
    } catch (...) {
      batch.report.failure = {current_exception_text(), calls[batch.report.steps.size()].vertex};
    }
  }

  // On a large graph, a step's inbox and its program are seldom in the cache.
  // GCC drops the call of a function that only prefetches, as having no effect.
  [[gnu::always_inline]] void prefetch_program(const Call& call, std::size_t lines) const {
    constexpr std::size_t cache_line = 64;
    const auto* program = reinterpret_cast<const char*>(programs_[raw(call.vertex)].get());
    for (std::size_t line = 0; line < lines; ++line)
      __builtin_prefetch(program + line * cache_line, 0, 2);
  }

  [[gnu::always_inline]] void prefetch(const Call& call) const {
    prefetch_program(call, 5);
    for (const Arrival& arrival : call.arrivals) {
      __builtin_prefetch(arriving_words_.data() + arrival.first_word);
    }
  }

  void report(std::span<const Call> calls, const Batch& batch) {
    const std::uint64_t* words = batch.words.data();
    std::size_t ahead = 8;
    batch.report.for_each_step([&](const StepAccount& step) {
      if (ahead < calls.size()) barrier_.prefetch(calls[ahead++]);
      if (job_.options.record_messages) words = record(step.vertex, step.sent, words);
      barrier_.report_actions(step);
    });
    if (const auto& failure = batch.report.failure) {
      throw job_.program_failure(*failure->vertex, failure->text, round_);
    }
    sent_words_.insert(sent_words_.end(), batch.words.begin(), batch.words.end());
  }

  /// Returns the words of the next sender's messages.
  const std::uint64_t* record(VertexId sender, std::span<const LinkUse> sent,
                              const std::uint64_t* words) const {
    for (const LinkUse& use : sent) {
      Bits payload;
      unpack(words, use.bits, payload);
      observer_.message({round_, sender, use.port}, payload);
      words += payload.words().size();
    }
    return words;
  }

  void gather() {
    for (const PerThread& thread : threads_) result_.add(thread.stepper.transcript());
    for (std::uint32_t id = 0; id < programs_.size(); ++id) {
      try {
        result_.add(VertexId{id}, programs_[id]->output());
      } catch (...) {
        result_.stop(job_.program_failure(VertexId{id}, current_exception_text()));
      }
    }
  }

  const Job& job_;
  Observer& observer_;
  ResultBuilder result_;
  FaultSchedule faults_;
  Barrier barrier_;
  std::vector<std::unique_ptr<VertexProgram>> programs_;
  std::vector<std::uint64_t> arriving_words_;
  /// The barrier has it too, but beside counters that it writes while other threads step.
  Round round_;
  std::vector<VertexId> oversize_;
  std::vector<PerThread> threads_;
  Pipeline pipeline_;
  std::vector<Batch> batches_;
  std::vector<std::uint64_t> sent_words_;
};

}  // namespace

RunResult simulate(const Job& job, const EngineOptions& options, Observer& observer) {
  return Simulator(job, options, observer).run();
}

}  // namespace chromesh::coordinator
