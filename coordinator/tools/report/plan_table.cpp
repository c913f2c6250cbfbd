#include "chromesh/coordinator/tools/report/plan_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "chromesh/coordinator/tools/report/drawing.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

constexpr std::size_t most_rules_of_a_kind = 40;
constexpr std::size_t most_named_in_partition = 8;

using PlanRow = std::array<std::string, 2>;

double milliseconds(wire::Micros span) { return static_cast<double>(span.count()) / 1e3; }

std::string vertex_name(const topology::Graph& graph, std::uint32_t position) {
  return shortened(graph.names[position]);
}

std::string delay_in_words(const LinkRule& rule) {
  if (rule.delay_from.empty()) return fmt::format("delay {:g} ms", *rule.delay_ms);
  const std::string source = shortened(rule.delay_from);
  if (rule.delay_ms) return fmt::format("delay {:.3g} ms, from {}", *rule.delay_ms, source);
  return "delay from " + source;
}

PlanRow plan_row(const topology::Graph& graph, const LinkRule& rule) {
  std::vector<std::string> effects;
  if (rule.delay_ms || !rule.delay_from.empty()) effects.push_back(delay_in_words(rule));
  if (rule.jitter_ms) effects.push_back(fmt::format("jitter {:g} ms", *rule.jitter_ms));
  if (rule.jitter_shape) {
    effects.push_back(fmt::format(
        "jitter shape {}", jitter_shape_names[static_cast<std::size_t>(*rule.jitter_shape)]));
  }
  if (rule.drop) effects.push_back(fmt::format("{:g}% lost", *rule.drop * 100));
  if (rule.burst) {
    effects.push_back(fmt::format("bursts of loss begin at {:g}% of datagrams and end at {:g}%",
                                  rule.burst->first * 100, rule.burst->second * 100));
  }
  if (rule.duplicate) effects.push_back(fmt::format("{:g}% copied", *rule.duplicate * 100));
  if (rule.corrupt) effects.push_back(fmt::format("{:g}% corrupted", *rule.corrupt * 100));
  if (rule.rate_kbit) effects.push_back(fmt::format("at most {:g} kbit/s", *rule.rate_kbit));
  if (rule.resend_ms) effects.push_back(fmt::format("asked again after {:g} ms", *rule.resend_ms));
  if (effects.empty()) effects.emplace_back("no change");
  return {rule.between
              ? fmt::format("link {} {} {}", vertex_name(graph, rule.between->source),
                            rule.one_way ? "→" : "–", vertex_name(graph, rule.between->target))
              : "every link",
          fmt::format("{}", fmt::join(effects, "; "))};
}

PlanRow plan_row(const topology::Graph& graph, const ControlPath& control) {
  if (!control.at) return {"control path", fmt::format("{:g} ms each way", control.delay_ms)};
  return {"control path",
          fmt::format("the fastest path to and from {}{}", vertex_name(graph, *control.at),
                      control.delay_ms > 0 ? fmt::format(", plus {:g} ms", control.delay_ms) : "")};
}

PlanRow plan_row(const topology::Graph& graph, const VertexRule& rule) {
  return {rule.vertex ? "vertex " + vertex_name(graph, *rule.vertex) : "every vertex",
          fmt::format("a step takes {:g} ms", rule.step_ms)};
}

PlanRow plan_row(const topology::Graph& graph, const FaultEvent& event) {
  using Kind = FaultEvent::Kind;
  std::vector<std::string> names;
  for (const std::uint32_t vertex : event.vertices) {
    if (names.size() < most_named_in_partition) names.push_back(vertex_name(graph, vertex));
  }
  std::string effect = fmt::format("{}", fmt::join(names, ", "));
  if (names.size() < event.vertices.size())
    effect += fmt::format(" and {} more", event.vertices.size() - names.size());
  const std::string span = event.duration == wire::forever
                               ? "for good"
                               : fmt::format("for {:g} ms", milliseconds(event.duration));
  switch (event.kind) {
    case Kind::crash:
      effect += event.restart ? " crashes, and is restarted" : " crashes for good";
      break;
    case Kind::pause:
      effect += " pauses " + span;
      break;
    case Kind::partition:
      effect += " cut off " + span;
      break;
    case Kind::oversize:
      effect += " sends a message above the cap";
      break;
  }
  return {"round " + shortened(event.round), effect};
}

PlanRow plan_row(const topology::Graph& graph, const PlannedChange& change) {
  const std::string round = fmt::format("round {}", change.round);
  if (change.kind == wire::ChangeKind::leave)
    return {round, vertex_name(graph, change.vertex) + " leaves"};
  if (change.kind == wire::ChangeKind::join) {
    return {round, vertex_name(graph, change.vertex) + " joins with " +
                       count_of(change.edges.size(), "link")};
  }
  const auto [source, target] = graph.edges[change.edges[0]];
  return {round,
          fmt::format("link {} – {} {}", vertex_name(graph, source), vertex_name(graph, target),
                      change.kind == wire::ChangeKind::link_up ? "comes up" : "goes down")};
}

}  // namespace

Json plan_table(const Job& job) {
  const FaultPlan& plan = job.options.faults;
  const topology::Graph& graph = job.network.graph();
  std::vector<PlanRow> rows;
  const auto add = [&](const auto& rules, std::string_view noun) {
    const std::size_t shown = std::min(rules.size(), most_rules_of_a_kind);
    for (std::size_t i = 0; i < shown; ++i) rows.push_back(plan_row(graph, rules[i]));
    if (shown < rules.size()) rows.push_back({"…", count_of(rules.size() - shown, noun)});
  };
  add(plan.links, "more link rule");
  if (plan.control) {
    rows.push_back(plan_row(graph, *plan.control));
  } else if (plan.delays_links()) {
    rows.push_back({"control path", "not delayed"});
  }
  add(plan.vertices, "more vertex rule");
  add(plan.events, "more event");
  add(plan.changes, "more change");
  if (job.options.round_deadline.count() > 0) {
    rows.push_back({"every round", fmt::format("a deadline of {:g} ms",
                                               milliseconds(job.options.round_deadline))});
  }
  if (!plan.links.empty()) rows.push_back({"seed", std::to_string(plan.seed)});
  return rows;
}

}  // namespace chromesh::coordinator
