#include "chromesh/coordinator/tools/audit/replay_steps.hpp"

#include "chromesh/node/program/changing_vertex.hpp"
#include "chromesh/node/program/stepper.hpp"

namespace chromesh::coordinator {

Replay step_alone(const AlgorithmEntry& entry, const ReplayTask& task) {
  const wire::TracedStart& start = task.start;
  const std::unique_ptr<Algorithm> algorithm = entry.make(task.parameters);
  Restarts restarts(entry, task.parameters);
  Era era{algorithm.get()};
  const auto input = start.input.empty() ? std::nullopt : std::optional(start.input[0]);
  std::unique_ptr<VertexProgram> program = ChangingVertex::start(
      *algorithm, {start.id, start.degree, start.colors, input, start.port_inputs},
      start.ports_to_come, start.absent);
  const auto tell = [&](const ChangeNotice& notice) {
    ChangingVertex& vertex = ChangingVertex::of(program, start.id, start.degree);
    if (notice.kind != wire::TraceChange::Kind::restart)
      return vertex.change(static_cast<wire::ChangeKind>(notice.kind), notice.link, era);
    era = {&restarts.algorithm(notice.vertices, notice.max_degree), notice.round - 1};
    vertex.restart(era);
  };

  Replay replay;
  Stepper stepper(task.parameters.cap_bits);
  const std::vector<LoggedMessage> inbox = task.received.sorted();
  auto message = inbox.begin();
  auto notice = task.notices.begin();
  const auto next_arrival = [&] {
    return message == inbox.end() ? never : message->key.round.next();
  };
  const auto next_change = [&] {
    return notice == task.notices.end() ? never : Round{0, notice->round};
  };
  for (Round round = first_round; round <= task.last && round != never;) {
    for (; next_change() <= round; ++notice) tell(*notice);
    for (; next_arrival() <= round; ++message) stepper.deliver(message->key.port) = message->bits;
    StepTotals totals;
    const StepResult& result = stepper.step({*program, VertexId{}, start.degree}, round, totals);
    if (totals.failure) throw std::runtime_error(totals.failure->text);
    if (totals.breach && totals.breach->kind == wire::BreachKind::early_wake) {
      throw std::runtime_error("it asked to wake in the past");
    }
    for (const auto& [port, bits] : result.sent) replay.sent.add({round, VertexId{}, port}, bits);
    round = std::min({result.wake, next_arrival(), next_change()});
  }
  if (!task.wants_output) return replay;
  replay.output = {program->output()};
  if (const auto value = program->vertex_output()) replay.output.own = {*value};
  return replay;
}

}  // namespace chromesh::coordinator
