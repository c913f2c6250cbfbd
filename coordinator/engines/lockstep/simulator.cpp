#include "chromesh/coordinator/engines/lockstep/simulator.hpp"

#include "chromesh/coordinator/core/barrier.hpp"
#include "chromesh/coordinator/core/fault_schedule.hpp"
#include "chromesh/coordinator/engines/lockstep/inboxes.hpp"
#include "chromesh/coordinator/engines/lockstep/pipeline.hpp"
#include "chromesh/node/program/changing_vertex.hpp"
#include "chromesh/node/program/pipelined.hpp"
#include "chromesh/node/program/stepper.hpp"

namespace chromesh::coordinator {
namespace {

/// For fewer steps, waking another thread would take longer than they do.
constexpr std::size_t batch_steps = 256;
/// One thread sorts every message, and could not keep up with more.
constexpr std::size_t most_default_threads = 4;

/// What a stretch of a round's vertices did, kept until the barrier takes it. Different threads
/// fill different batches, so no two share a cache line.
struct alignas(64) Batch {
  StepTotals totals;
  Outbox outbox;
  std::vector<Round> wakes;  // by step
  wire::LogEntry log;
};

std::size_t threads_for(const EngineOptions& options) {
  if (options.threads > 0) return options.threads;
  return std::clamp<std::size_t>(std::thread::hardware_concurrency(), 1, most_default_threads);
}

/// Threads step stretches of a round's vertices, and the calling one takes their results in order
/// of ID. So the count of threads changes nothing that can be observed.
class Simulator {
 public:
  Simulator(const Job& job, const EngineOptions& options, Observer& observer)
      : job_(job),
        observer_(observer),
        result_(job),
        faults_(job, observer),
        barrier_(job, observer, result_.stats()),
        inboxes_(job.network.vertices(), job.network.has_sorted_ports()),
        wants_events_(observer.wants_events()),
        pipelined_(is_pipelined(*job.algorithm)),
        threads_(pipelined_ ? 1 : threads_for(options), {Stepper(job.parameters.cap_bits)}),
        pipeline_(threads_.size()),
        batches_(pipeline_.window()) {}

  RunResult run() {
    Stopwatch watch;
    try {
      start_programs();
      result_.begin(watch.lap_seconds());
      while (barrier_.open(inboxes_.wakes().earliest())) run_round();
      faults_.report_unfired();
    } catch (const RunStopped& stopped) {
      result_.stop(stopped);
      if (stopped.outcome() == Outcome::round_limit) faults_.report_unfired();
    }
    result_.stats().network_seconds = result_.stats().run_seconds = watch.lap_seconds();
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
      const std::vector<std::int64_t> port_inputs = job_.inputs.by_port(vertex);
      try {
        programs_.push_back(
            ChangingVertex::start(*job_.algorithm,
                                  {job_.network.told_id(vertex), job_.network.degree(vertex), input,
                                   job_.inputs.of_vertex(vertex), port_inputs},
                                  job_.ports_to_come(vertex), job_.is_to_come(vertex)));
      } catch (...) {
        throw job_.program_failure(vertex, current_exception_text());
      }
    }
  }

  void apply(const wire::Changes& changes) {
    const auto changing = [&](VertexId vertex) -> ChangingVertex& {
      inboxes_.wakes().set(raw(vertex), round_);
      return ChangingVertex::of(programs_[raw(vertex)], job_.network.told_id(vertex),
                                job_.network.degree(vertex));
    };
    const Era era = job_.history->era();
    for (const auto& [kind, end] : changes.vertices)
      changing(end.vertex).change(kind, end.port, era);
    for (std::uint32_t id = 0; changes.restart && id < programs_.size(); ++id)
      changing(VertexId{id}).restart(era);
  }

  void announce(std::span<const Call> calls) {
    for (const auto& [vertex, arrivals] : calls) {
      std::vector<Message> inbox;
      for (const Arrival& arrival : arrivals)
        inboxes_.unpack(arrival, inbox.emplace_back(Message{arrival.port, {}}).bits);
      if (auto* program = PipelinedProgram::of(*programs_[raw(vertex)]))
        program->announce(round_, inbox);
    }
  }

  void run_round() {
    job_.check_interrupt();
    const Stopwatch watch;
    round_ = barrier_.round();
    oversize_ = faults_.fire(round_).oversize;
    if (barrier_.changes()) apply(*barrier_.changes());
    const std::span<const Call> calls = inboxes_.open(round_, oversize_);
    if (pipelined_) announce(calls);
    const auto stretch = [&](std::size_t item) {
      return calls.subspan(item * batch_steps,
                           std::min(batch_steps, calls.size() - item * batch_steps));
    };
    const auto batch = [&](std::size_t item) -> Batch& { return batches_[item % batches_.size()]; };
    pipeline_.run((calls.size() + batch_steps - 1) / batch_steps,
                  [&](std::size_t item, std::size_t thread) {
                    step(stretch(item), threads_[thread].stepper, batch(item));
                  },
                  [&](std::size_t item) { take(stretch(item), batch(item)); });
    job_.check_interrupt();
    barrier_.judge();
    barrier_.close({watch.seconds()});
  }

  [[gnu::flatten]] void step(std::span<const Call> calls, Stepper& stepper, Batch& batch) const {
    batch.totals.clear();
    batch.outbox.clear();
    batch.wakes.clear();
    batch.log.events.clear();
    batch.log.messages.clear();
    // Walks of the page table overlap only if they follow each other closely.
    for (const Call& call : calls) prefetch_program(call.vertex, 2);
    for (std::size_t index = 0; index < calls.size(); ++index) {
      if (index + 6 < calls.size()) prefetch(calls[index + 6]);
      const auto& [vertex, arrivals] = calls[index];
      for (const Arrival& arrival : arrivals)
        inboxes_.unpack(arrival, stepper.deliver(arrival.port));
      const std::span<const FarEnd> far_ends = job_.network.far_ends(vertex);
      const StepResult& result = stepper.step(
          {*programs_[raw(vertex)], vertex, static_cast<std::uint32_t>(far_ends.size()),
           std::ranges::binary_search(oversize_, vertex)},
          round_, batch.totals);
      batch.wakes.push_back(result.wake);
      for (const auto& [port, bits] : result.sent) {
        if (job_.options.record_messages) record(batch, {vertex, port}, bits);
        if (raw(port) < far_ends.size())
          batch.outbox.add(far_ends[raw(port)].vertex, far_ends[raw(port)].port, bits);
      }
      if (!wants_events_) continue;
      for (const Event& event : result.events) batch.log.events.push_back({vertex, event});
    }
  }

  [[gnu::noinline]] static void record(Batch& batch, wire::LinkEnd end, const Bits& bits) {
    batch.log.messages.push_back({end, bits});
  }

  // On a large graph, a step's inbox and its program are seldom in the cache.
  // GCC drops the call of a function that only prefetches, as having no effect.
  [[gnu::always_inline]] void prefetch_program(VertexId vertex, std::size_t lines) const {
    constexpr std::size_t cache_line = 64;
    const auto* program = reinterpret_cast<const char*>(programs_[raw(vertex)].get());
    for (std::size_t line = 0; line < lines; ++line)
      __builtin_prefetch(program + line * cache_line, 0, 2);
  }

  [[gnu::always_inline]] void prefetch(const Call& call) const {
    prefetch_program(call.vertex, 3);
    __builtin_prefetch(job_.network.far_ends(call.vertex).data());
    for (const Arrival& arrival : call.arrivals) __builtin_prefetch(inboxes_.words(arrival));
  }

  void take(std::span<const Call> calls, const Batch& batch) {
    barrier_.add(batch.totals);
    inboxes_.post(batch.outbox);
    for (std::size_t index = 0; index < calls.size(); ++index) {
      if (index + 8 < calls.size()) inboxes_.wakes().prefetch(raw(calls[index + 8].vertex));
      inboxes_.wakes().set(raw(calls[index].vertex), batch.wakes[index]);
    }
    show(round_, batch.log, observer_);
  }

  void gather() {
    for (const PerThread& thread : threads_) result_.add(thread.stepper.transcript());
    for (std::uint32_t id = 0; pipelined_ && id < programs_.size(); ++id) {
      if (auto* program = PipelinedProgram::of(*programs_[id])) program->announce_output();
    }
    for (std::uint32_t id = 0; id < programs_.size(); ++id) {
      if (id + 32 < programs_.size()) prefetch_program(VertexId{id + 32}, 2);
      try {
        if (const auto value = programs_[id]->vertex_output())
          result_.add_value(VertexId{id}, *value);
        result_.add(VertexId{id}, programs_[id]->output());
        programs_[id].reset();  // while it is in the cache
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
  Inboxes inboxes_;
  bool wants_events_;
  bool pipelined_;
  /// The barrier has it too, but beside counters that it writes while other threads step.
  Round round_;
  std::vector<VertexId> oversize_;
  std::vector<PerThread> threads_;
  Pipeline pipeline_;
  std::vector<Batch> batches_;
};

}  // namespace

RunResult simulate(const Job& job, const EngineOptions& options, Observer& observer) {
  return Simulator(job, options, observer).run();
}

}  // namespace chromesh::coordinator
