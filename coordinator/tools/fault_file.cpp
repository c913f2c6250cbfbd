#include "chromesh/coordinator/tools/fault_file.hpp"

#include <fmt/format.h>

#include <set>

#include "chromesh/support/text.hpp"
#include "chromesh/support/values.hpp"

namespace chromesh::coordinator {
namespace {

using topology::Value;
using topology::YamlFile;
using Kind = FaultEvent::Kind;

constexpr double max_delay_ms = 60'000;

class FaultReader {
 public:
  FaultReader(const YamlFile& file, const topology::Graph& graph) : file_(file), graph_(graph) {}

  LinkRule link_rule(const Value& map) {
    file_.expect_keys(
        map, {"drop", "duplicate", "corrupt", "delay_ms", "jitter_ms", "between", "one_way"},
        "a link rule");
    const auto number = [&](std::string_view key, double most) -> std::optional<double> {
      const Value* value = map.find(key);
      if (value == nullptr) return {};
      return file_.parse(*value, number_between, 0.0, most);
    };
    LinkRule rule{.drop = number("drop", 1),
                  .duplicate = number("duplicate", 1),
                  .corrupt = number("corrupt", 1),
                  .delay_ms = number("delay_ms", max_delay_ms),
                  .jitter_ms = number("jitter_ms", max_delay_ms)};
    if (const Value* between = map.find("between")) rule.between = link(*between);
    if (const Value* one_way = map.find("one_way")) {
      rule.one_way = file_.flag(*one_way);
      if (rule.one_way && !rule.between) file_.fail(*one_way, "it needs 'between: [from, to]'");
    }
    return rule;
  }

  FaultEvent event(const Value& map) {
    file_.expect_keys(
        map, {"round", "crash", "pause", "partition", "oversize", "for_ms", "restart"}, "an event");
    FaultEvent event;
    const Value& subject = subject_of(map, event.kind);
    const Value* round = map.find("round");
    if (round == nullptr) file_.fail(map, "the event has no 'round'");
    event.round = file_.parse(*round, round_number);
    event.vertices = event.kind == Kind::partition ? side(subject) : std::vector{vertex(subject)};
    if (event.kind == Kind::oversize && !has_link(event.vertices[0])) {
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
      file_.fail(map, "the event needs one of 'crash', 'pause', 'partition' and 'oversize'");
    }
    return *subject;
  }

  std::uint32_t vertex(const Value& scalar) const {
    const std::string_view name = file_.text(scalar);
    const auto found = std::ranges::lower_bound(graph_.names, name, natural_less);
    if (found == graph_.names.end() || *found != name) {
      file_.fail(scalar, "the graph has no vertex " + quote(name));
    }
    return static_cast<std::uint32_t>(found - graph_.names.begin());
  }

  std::vector<std::uint32_t> side(const Value& list) const {
    std::set<std::uint32_t> vertices;
    for (const Value& item : YamlFile::items(&list)) vertices.insert(vertex(item));
    if (vertices.empty() || vertices.size() == graph_.vertices()) {
      file_.fail(list, "expected some of the vertices, but not all");
    }
    return {vertices.begin(), vertices.end()};
  }

  topology::Edge link(const Value& pair) {
    if (pair.kind != Value::Kind::list || pair.items.size() != 2) {
      file_.fail(pair, "expected two vertices, as in [a, b]");
    }
    const topology::Edge edge{vertex(pair.items[0]), vertex(pair.items[1])};
    if (!std::ranges::binary_search(arcs(), Arc{edge.source, edge.target})) {
      file_.fail(pair, fmt::format("the graph has no link between {} and {}",
                                   quote(pair.items[0].text), quote(pair.items[1].text)));
    }
    return edge;
  }

  bool has_link(std::uint32_t position) {
    return std::ranges::binary_search(arcs(), position, {}, &Arc::first);
  }

  using Arc = std::pair<std::uint32_t, std::uint32_t>;

  const std::vector<Arc>& arcs() {
    if (!arcs_.empty()) return arcs_;
    for (const auto [source, target] : graph_.edges) {
      arcs_.insert(arcs_.end(), {{source, target}, {target, source}});
    }
    std::ranges::sort(arcs_);
    return arcs_;
  }

  const YamlFile& file_;
  const topology::Graph& graph_;
  std::vector<Arc> arcs_;
};

}  // namespace

FaultPlan faults_in(const YamlFile& file, const Value& map, const topology::Graph& graph) {
  FaultReader reader(file, graph);
  FaultPlan plan;
  if (const Value* seed = map.find("seed")) {
    plan.seed = file.parse(*seed, whole_between, 0U, std::numeric_limits<std::uint64_t>::max());
  }
  for (const Value& rule : YamlFile::items(map.find("links"))) {
    plan.links.push_back(reader.link_rule(rule));
  }
  for (const Value& event : YamlFile::items(map.find("events"))) {
    plan.events.push_back(reader.event(event));
  }
  return plan;
}

FaultPlan read_faults(const topology::Source& source, const topology::Graph& graph) {
  const YamlFile file(source);
  file.expect_keys(file.root(), {"links", "events", "seed", "version"}, "a fault plan");
  file.expect_version_one();
  return faults_in(file, file.root(), graph);
}

}  // namespace chromesh::coordinator
