#include "chromesh/node/coloring/paper/paper_vertex.hpp"

#include "chromesh/node/coloring/shift.hpp"

namespace chromesh::coloring::paper {
namespace {

std::uint32_t palette_of(const Schedule& schedule) {
  return static_cast<std::uint32_t>(schedule.bounds().max_degree + 1);
}

EpochRules rules_of(const Schedule& schedule, std::uint32_t epoch) {
  const Layout& layout = schedule.layout(epoch);
  return {epoch, layout.step_length, static_cast<const Widths&>(layout.widths)};
}

}  // namespace

PaperVertex::PaperVertex(const VertexStart& start, const Schedule& schedule, bool may_lose_messages)
    : vertex_(start, schedule.cap_bits(), palette_of(schedule), palette_of(schedule)),
      schedule_(schedule),
      rules_(rules_of(schedule, 0)),
      loads_(start.degree),
      distance_two_(vertex_),
      may_lose_messages_(may_lose_messages) {
  if (start.degree == 0) return;
  agenda_.push(first_round.slot);
  agenda_.push(schedule.first_slot(1));
}

void PaperVertex::step(Step& step) {
  const std::uint64_t slot = step.round().slot;
  if (const std::uint32_t epoch = schedule_.epoch_of(slot); epoch != rules_.epoch) {
    independent_set_.reset();
    construction_ = {};
    sits_out_ = false;
    shift::finish({vertex_, rules_, step});
    rules_ = rules_of(schedule_, epoch);
  }
  const Layout& layout = schedule_.layout(rules_.epoch);
  const SlotContext context{
      {vertex_, rules_, step}, schedule_, layout, schedule_.locate(slot), agenda_};

  try {
    if (!sits_out_) work(context);
  } catch (const std::exception&) {
    if (!may_lose_messages_) throw;
    sit_out(context);
  }

  while (!agenda_.empty() && agenda_.top() <= slot) agenda_.pop();
  if (!agenda_.empty()) step.wake_at({agenda_.top(), 0});
  vertex_.links.flush(step);
}

void PaperVertex::work(const SlotContext& context) {
  const auto [slot, tick] = context.step.round();
  if (!context.step.inbox().empty()) {
    const Run& run = context.layout.timetable.run_of(context.at);
    const std::uint64_t elapsed = slot == first_round.slot ? tick - first_round.tick : tick;
    require(elapsed < run.active_rounds, "a stage ends within its rounds");
    receive(context, run);
  }
  if (!agenda_.empty() && agenda_.top() == slot) open(context);
}

// The paper's claims assume that every message arrives. Where one need not, a claim that fails
// is no fault of the program, and the next epoch starts afresh.
void PaperVertex::sit_out(const SlotContext& context) {
  context.emit(EventKind::broken_epoch);
  sits_out_ = true;
  vertex_.links.clear();
  agenda_ = {};
  context.plan_next_epoch();
}

void PaperVertex::receive(const SlotContext& context, const Run& run) {
  const auto counted = [&](auto handle) {
    return [&, handle](Port from, const auto& record) {
      const std::uint64_t slot = context.step.round().slot;
      Load& load = loads_[raw(from)];
      load = {slot, load.slot == slot ? load.records + 1 : 1};
      require(load.records <= run.congestion, "few records cross a link in one stage");
      handle(from, record);
    };
  };
  const auto by = [&](auto& stage) {
    return counted([&](Port from, const auto& record) { stage.receive(context, from, record); });
  };

  Links& links = vertex_.links;
  const PaperWidths& widths = context.layout.widths;
  if (context.at.block < Block::offers) {
    links.receive<Hello, Shade, ShadeQuery, ShadeCount, ShadeCensus, ShadeList>(
        context.step, widths, by(distance_two_));
  } else if (context.at.block < Block::port_naming) {
    links.receive<Offer, Notice, Search, Return, Notify, Reply, Check, Status, Join, Relay>(
        context.step, widths, by(construction_));
  } else if (context.at.block < Block::shift) {
    links.receive<Broadcast, Aggregate, Interval, Letters>(context.step, widths,
                                                           by(selection(context)));
  } else {
    links.receive<Commit>(context.step, widths, counted([&](Port from, const Commit& commit) {
                            shift::receive(context, from, commit);
                            context.plan_next_epoch();
                          }));
  }
}

void PaperVertex::open(const SlotContext& context) {
  if (context.at.block < Block::offers) {
    distance_two_.open(context);
  } else if (context.at.block < Block::port_naming) {
    construction_.open(context, shade());
  } else {
    selection(context).open(context);
  }
}

IndependentSet& PaperVertex::selection(const SlotContext& context) {
  if (!independent_set_) independent_set_ = std::make_unique<IndependentSet>(context);
  return *independent_set_;
}

}  // namespace chromesh::coloring::paper
