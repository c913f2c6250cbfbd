#include "chromesh/coordinator/tools/fault_file.hpp"

#include <fmt/format.h>

#include <set>

#include "chromesh/coordinator/core/network.hpp"
#include "chromesh/coordinator/tools/change_events.hpp"
#include "chromesh/coordinator/tools/edge_delays.hpp"
#include "chromesh/protocol/control.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/support/values.hpp"

namespace chromesh::coordinator {
namespace {

using topology::Value;
using topology::YamlFile;
using Kind = FaultEvent::Kind;

constexpr double max_rate_kbit = 1e9;

class FaultReader {
 public:
  /// The first `sorted` names of the graph are in order, and the others join later.
  FaultReader(const YamlFile& file, const topology::Graph& graph, std::uint32_t sorted)
      : file_(file), graph_(graph), sorted_(sorted) {}

  std::vector<LinkRule> link_rules(std::span<const Value> maps) {
    std::vector<LinkRule> rules;
    std::set<std::uint64_t> delayed_apart;
    for (const Value& map : maps) {
      const LinkRule& rule = rules.emplace_back(link_rule(map));
      if (rule.between && rule.delay_ms && !rule.one_way)
        delayed_apart.insert(undirected_key(*rule.between));
    }
    // An edge that has a rule of its own needs no attribute.
    for (std::size_t i = 0; i < maps.size(); ++i) {
      if (rules[i].between || rules[i].delay_from.empty()) continue;
      const Value& delay = *maps[i].find("delay_ms");
      const DelaySource source = delay_source(delay);
      rules[i].edge_delays_ms.resize(graph_.edges.size());
      for (std::size_t edge = 0; edge < graph_.edges.size(); ++edge) {
        if (delayed_apart.contains(undirected_key(graph_.edges[edge]))) continue;
        rules[i].edge_delays_ms[edge] =
            file_.at(delay, [&] { return source.delay_ms(graph_, edge); });
      }
    }
    return rules;
  }

  ControlPath control(const Value& map) {
    file_.expect_keys(map, {"delay_ms", "at"}, "the control path");
    if (map.items.empty()) file_.fail(map, "it needs 'delay_ms' or 'at'");
    ControlPath path{number(map, "delay_ms", 0, max_delay_ms).value_or(0)};
    if (const Value* at = map.find("at")) {
      path.at = vertex(*at);
      if (const auto apart = unreachable_from(*path.at)) {
        file_.fail(*at, fmt::format("no path leads from {} to {}", quote(at->text),
                                    quote(graph_.names[*apart])));
      }
    }
    return path;
  }

  VertexRule vertex_rule(const Value& map) const {
    file_.expect_keys(map, {"vertex", "step_ms"}, "a vertex rule");
    const std::optional<double> step_ms = number(map, "step_ms", 0, max_delay_ms);
    if (!step_ms) file_.fail(map, "the rule has no 'step_ms'");
    const Value* name = map.find("vertex");
    return {name != nullptr ? std::optional(vertex(*name)) : std::nullopt, *step_ms};
  }

  FaultEvent event(const Value& map) {
    file_.expect_keys(map,
                      {"round", "crash", "pause", "partition", "oversize", "link_down", "link_up",
                       "leave", "join", "for_ms", "restart"},
                      "an event");
    FaultEvent event;
    const Value& subject = subject_of(map, event.kind);
    const Value* round = map.find("round");
    if (round == nullptr) file_.fail(map, "the event has no 'round'");
    event.round = file_.parse(*round, round_number);
    event.vertices = event.kind == Kind::partition ? side(subject) : std::vector{vertex(subject)};
    if (event.kind == Kind::oversize && network().degree(VertexId{event.vertices[0]}) == 0) {
      file_.fail(subject, quote(subject.text) + " has no link to send on");
    }

    if (const Value* duration = map.find("for_ms")) {
      if (event.kind != Kind::pause && event.kind != Kind::partition) {
        file_.fail(*duration, "only a pause or a partition has a duration");
      }
      event.duration = file_.parse(*duration, duration_ms);
    }
    if (const Value* restart = map.find("restart")) {
      if (event.kind != Kind::crash) file_.fail(*restart, "only a crash has a restart");
      event.restart = file_.flag(*restart);
    }
    return event;
  }

 private:
  std::optional<double> number(const Value& map, std::string_view key, double least,
                               double most) const {
    const Value* value = map.find(key);
    if (value == nullptr) return {};
    return file_.parse(*value, number_between, least, most);
  }

  LinkRule link_rule(const Value& map) {
    file_.expect_keys(map,
                      {"drop", "duplicate", "corrupt", "delay_ms", "jitter_ms", "jitter_shape",
                       "burst", "rate_kbit", "resend_ms", "between", "one_way"},
                      "a link rule");
    LinkRule rule{.drop = number(map, "drop", 0, 1),
                  .duplicate = number(map, "duplicate", 0, 1),
                  .corrupt = number(map, "corrupt", 0, 1),
                  .jitter_ms = number(map, "jitter_ms", 0, max_delay_ms),
                  .rate_kbit = number(map, "rate_kbit", wire::min_rate_kbit, max_rate_kbit),
                  .resend_ms = number(map, "resend_ms", 0.1, max_delay_ms)};
    std::size_t edge = 0;
    if (const Value* between = map.find("between")) std::tie(rule.between, edge) = link(*between);
    if (const Value* one_way = map.find("one_way")) {
      rule.one_way = file_.flag(*one_way);
      if (rule.one_way && !rule.between) file_.fail(*one_way, "it needs 'between: [from, to]'");
    }
    if (const Value* delay = map.find("delay_ms");
        delay != nullptr && delay->kind == Value::Kind::map) {
      const DelaySource source = delay_source(*delay);
      rule.delay_from = source.from;
      if (rule.between)
        rule.delay_ms = file_.at(*delay, [&] { return source.delay_ms(graph_, edge); });
    } else {
      rule.delay_ms = number(map, "delay_ms", 0, max_delay_ms);
    }
    if (const Value* shape = map.find("jitter_shape")) {
      const std::vector<std::string> shapes(jitter_shape_names.begin(), jitter_shape_names.end());
      rule.jitter_shape =
          static_cast<wire::JitterShape>(file_.parse(*shape, choose, shapes, "shape"));
    }
    if (const Value* burst = map.find("burst")) {
      file_.expect_keys(*burst, {"enter", "leave"}, "a burst");
      const auto enter = number(*burst, "enter", 0, 1);
      const auto leave = number(*burst, "leave", 0, 1);
      if (!enter || !leave) file_.fail(*burst, "expected, for example, {enter: 0.01, leave: 0.3}");
      rule.burst = {*enter, *leave};
    }
    return rule;
  }

  DelaySource delay_source(const Value& map) const {
    file_.expect_keys(map, {"from", "scale", "otherwise"}, "a delay");
    const Value* from = map.find("from");
    if (from == nullptr || trim(file_.text(*from)).empty())
      file_.fail(map, "it needs 'from': distance, or an attribute of the edges");
    return {from->text, number(map, "scale", 0, 1e9), number(map, "otherwise", 0, max_delay_ms)};
  }

  std::optional<std::uint32_t> unreachable_from(std::uint32_t origin) {
    std::vector<bool> reached(graph_.vertices());
    reached[origin] = true;
    for (std::vector next{VertexId{origin}}; !next.empty();) {
      const VertexId vertex = next.back();
      next.pop_back();
      for (const FarEnd& far : network().far_ends(vertex)) {
        if (!reached[raw(far.vertex)]) next.push_back(far.vertex);
        reached[raw(far.vertex)] = true;
      }
    }
    const auto apart = std::ranges::find(reached, false);
    if (apart == reached.end()) return {};
    return static_cast<std::uint32_t>(apart - reached.begin());
  }

  const Value& subject_of(const Value& map, Kind& kind) const {
    constexpr std::array<std::pair<std::string_view, Kind>, 4> kinds{
        {{"crash", Kind::crash},
         {"pause", Kind::pause},
         {"partition", Kind::partition},
         {"oversize", Kind::oversize}}};
    const Value* subject = nullptr;
    for (const auto& [key, meaning] : kinds) {
      const Value* value = map.find(key);
      if (value == nullptr) continue;
      if (subject != nullptr) file_.fail(map, "an event does one thing; write two events");
      subject = value;
      kind = meaning;
    }
    if (subject == nullptr) {
      file_.fail(map,
                 "the event needs one of 'crash', 'pause', 'partition', 'oversize', 'link_down', "
                 "'link_up', 'leave' and 'join'");
    }
    return *subject;
  }

  std::uint32_t vertex(const Value& scalar) const {
    const std::string_view name = file_.text(scalar);
    const std::optional<std::uint32_t> position = position_of(name, graph_, sorted_);
    if (!position) file_.fail(scalar, "the graph has no vertex " + quote(name));
    return *position;
  }

  std::vector<std::uint32_t> side(const Value& list) const {
    std::set<std::uint32_t> vertices;
    for (const Value& item : YamlFile::items(&list)) vertices.insert(vertex(item));
    if (vertices.empty() || vertices.size() == graph_.vertices()) {
      file_.fail(list, "expected some of the vertices, but not all");
    }
    return {vertices.begin(), vertices.end()};
  }

  /// As it is written, and its position among the graph's edges.
  std::pair<topology::Edge, std::size_t> link(const Value& pair) {
    if (pair.kind != Value::Kind::list || pair.items.size() != 2) {
      file_.fail(pair, "expected two vertices, as in [a, b]");
    }
    const topology::Edge edge{vertex(pair.items[0]), vertex(pair.items[1])};
    const auto found = network().edge_between(VertexId{edge.source}, VertexId{edge.target});
    if (!found) {
      file_.fail(pair, fmt::format("the graph has no link between {} and {}",
                                   quote(pair.items[0].text), quote(pair.items[1].text)));
    }
    return {edge, *found};
  }

  /// Its IDs are positions.
  const Network& network() {
    if (!network_) network_.emplace(graph_);
    return *network_;
  }

  const YamlFile& file_;
  const topology::Graph& graph_;
  std::uint32_t sorted_;
  std::optional<Network> network_;
};

}  // namespace

FaultPlan faults_in(const YamlFile& file, const Value& map, const topology::Graph& graph) {
  FaultPlan plan;
  read_changes(file, YamlFile::items(map.find("events")), graph, plan);
  FaultReader reader(file, plan.whole_graph ? *plan.whole_graph : graph, graph.vertices());
  if (const Value* seed = map.find("seed")) {
    plan.seed = file.parse(*seed, whole_between, 0U, std::numeric_limits<std::uint64_t>::max());
  }
  plan.links = reader.link_rules(YamlFile::items(map.find("links")));
  if (const Value* control = map.find("control")) plan.control = reader.control(*control);
  for (const Value& rule : YamlFile::items(map.find("vertices"))) {
    plan.vertices.push_back(reader.vertex_rule(rule));
  }
  for (const Value& event : YamlFile::items(map.find("events"))) {
    if (!is_change(event)) plan.events.push_back(reader.event(event));
  }
  return plan;
}

std::vector<std::string> edge_attributes_in(const Value& map) {
  std::set<std::string> names;
  for (const Value& rule : YamlFile::items(map.find("links"))) {
    const Value* delay = rule.find("delay_ms");
    const Value* from = delay != nullptr ? delay->find("from") : nullptr;
    if (from != nullptr && !trim(from->text).empty() && from->text != DelaySource::distance)
      names.insert(from->text);
  }
  return {names.begin(), names.end()};
}

FaultPlan read_faults(const YamlFile& file, const topology::Graph& graph) {
  std::vector<std::string> keys = fault_plan_keys();
  keys.emplace_back("version");
  file.expect_keys(file.root(), keys, "a fault plan");
  file.expect_version_one();
  return faults_in(file, file.root(), graph);
}

}  // namespace chromesh::coordinator
