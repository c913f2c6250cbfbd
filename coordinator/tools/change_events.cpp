#include "chromesh/coordinator/tools/change_events.hpp"

#include <fmt/format.h>

#include <map>

#include "chromesh/coordinator/core/network.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/support/values.hpp"
#include "chromesh/topology/limits.hpp"

namespace chromesh::coordinator {
namespace {

using topology::Value;
using topology::YamlFile;
using wire::ChangeKind;

/// Leaves room for any repair, and is a number that JSON's readers keep exact.
constexpr std::uint64_t last_round_of_change = std::uint64_t{1} << 52;

class ChangeReader {
 public:
  ChangeReader(const YamlFile& file, const topology::Graph& graph)
      : file_(file),
        first_(graph),
        network_(graph),
        whole_(graph),
        up_(graph.edges.size(), true),
        present_(graph.vertices(), true) {}

  std::uint64_t round_of(const Value& event) const {
    const Value* round = event.find("round");
    if (round == nullptr) file_.fail(event, "the event has no 'round'");
    return file_.parse(*round, whole_between, 1U, last_round_of_change);
  }

  PlannedChange read(const Value& event) {
    round_ = round_of(event);
    const auto name = std::ranges::find_if(
        change_names, [&](std::string_view key) { return event.find(key) != nullptr; });
    PlannedChange change{static_cast<ChangeKind>(name - change_names.begin()), round_};
    std::vector<std::string> keys{"round", std::string(*name)};
    if (change.kind == ChangeKind::join) keys.emplace_back("to");
    file_.expect_keys(event, keys, fmt::format("a {} event", *name));
    const Value& subject = *event.find(*name);

    if (change.kind == ChangeKind::leave) {
      change.vertex = vertex(subject);
      leave(change.vertex);
    } else if (change.kind == ChangeKind::join) {
      change.vertex = join(subject, YamlFile::items(event.find("to")));
      for (const Value& neighbor : YamlFile::items(event.find("to")))
        change.edges.push_back(set_link(neighbor, {change.vertex, vertex(neighbor)}, true));
    } else {
      if (subject.kind != Value::Kind::list || subject.items.size() != 2) {
        file_.fail(subject, "expected two vertices, as in [a, b]");
      }
      change.edges = {set_link(subject, {vertex(subject.items[0]), vertex(subject.items[1])},
                               change.kind == ChangeKind::link_up)};
    }
    return change;
  }

  /// Null if it is the first.
  std::shared_ptr<const topology::Graph> take_graph() {
    if (joined_.empty() && added_.empty()) return nullptr;
    if (!whole_.positions.empty()) whole_.positions.resize(whole_.vertices());
    if (!whole_.labels.empty()) whole_.labels.resize(whole_.vertices());
    for (auto& [name, values] : whole_.edge_attributes) values.resize(whole_.edges.size());
    for (auto& [name, values] : whole_.vertex_attributes) values.resize(whole_.vertices());
    return std::make_shared<topology::Graph>(std::move(whole_));
  }

 private:
  std::optional<std::uint32_t> find(std::string_view name) const {
    const auto joined = joined_.find(name);
    return joined != joined_.end() ? joined->second : position_of(name, first_, first_.vertices());
  }

  std::uint32_t vertex(const Value& scalar) const {
    const std::optional<std::uint32_t> found = find(file_.text(scalar));
    if (found && present_[*found]) return *found;
    file_.fail(scalar,
               fmt::format("the graph has no vertex {} in round {}", quote(scalar.text), round_));
  }

  std::uint32_t join(const Value& scalar, std::span<const Value> neighbors) {
    const std::string_view name = file_.text(scalar);
    if (const std::optional<std::uint32_t> known = find(name)) {
      if (present_[*known])
        file_.fail(scalar, fmt::format("{} is already there in round {}", quote(name), round_));
      present_[*known] = true;
      return *known;
    }
    if (name.empty() || trim(name) != name || printable(name) != name ||
        name.size() > topology::limits::name_bytes) {
      file_.fail(scalar, quote(name) + " cannot be the name of a vertex");
    }
    const std::uint32_t position = whole_.vertices();
    if (!whole_.hosts.empty())
      host_of(neighbors.empty() ? 0 : vertex(neighbors[0])).vertices.push_back(position);
    whole_.names.emplace_back(name);
    present_.push_back(true);
    joined_.emplace(name, position);
    return position;
  }

  topology::Host& host_of(std::uint32_t position) {
    return *std::ranges::find_if(whole_.hosts, [&](const topology::Host& host) {
      return std::ranges::binary_search(host.vertices, position);
    });
  }

  void leave(std::uint32_t position) {
    present_[position] = false;
    if (position < first_.vertices()) {
      for (const std::uint32_t edge : network_.edges(VertexId{position})) up_[edge] = false;
    }
    for (auto arc = added_.lower_bound({position, 0});
         arc != added_.end() && arc->first.first == position; ++arc)
      up_[arc->second] = false;
  }

  /// Of the edges that there have ever been.
  std::optional<std::uint32_t> edge_at(topology::Edge ends) const {
    if (const auto arc = added_.find({ends.source, ends.target}); arc != added_.end())
      return arc->second;
    if (std::max(ends.source, ends.target) >= first_.vertices()) return {};
    return network_.edge_between(VertexId{ends.source}, VertexId{ends.target});
  }

  std::uint32_t set_link(const Value& place, topology::Edge ends, bool up) {
    if (ends.source == ends.target) file_.fail(place, "a link needs two different vertices");
    const std::optional<std::uint32_t> known = edge_at(ends);
    if ((known && up_[*known]) == up) {
      file_.fail(place,
                 fmt::format("the graph {} link between {} and {} in round {}",
                             up ? "already has a" : "has no", quote(whole_.names[ends.source]),
                             quote(whole_.names[ends.target]), round_));
    }
    const std::uint32_t edge = known.value_or(static_cast<std::uint32_t>(up_.size()));
    if (!known) {
      whole_.edges.push_back(ends);
      up_.push_back(false);
      added_[{ends.source, ends.target}] = added_[{ends.target, ends.source}] = edge;
    }
    up_[edge] = up;
    return edge;
  }

  const YamlFile& file_;
  const topology::Graph& first_;
  /// Of the first graph. Its IDs are positions.
  Network network_;
  topology::Graph whole_;
  std::map<std::string, std::uint32_t, std::less<>> joined_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> added_;
  std::vector<bool> up_;
  std::vector<bool> present_;
  std::uint64_t round_ = 0;
};

}  // namespace

bool is_change(const Value& event) {
  return std::ranges::any_of(change_names,
                             [&](std::string_view key) { return event.find(key) != nullptr; });
}

void read_changes(const YamlFile& file, std::span<const Value> events, const topology::Graph& graph,
                  FaultPlan& plan) {
  if (std::ranges::none_of(events, is_change)) return;
  ChangeReader reader(file, graph);
  std::multimap<std::uint64_t, const Value*> by_round;
  for (const Value& event : events) {
    if (is_change(event)) by_round.emplace(reader.round_of(event), &event);
  }
  for (const auto& [round, event] : by_round) plan.changes.push_back(reader.read(*event));
  plan.whole_graph = reader.take_graph();
}

std::optional<std::uint32_t> position_of(std::string_view name, const topology::Graph& graph,
                                         std::uint32_t sorted) {
  const auto rest = graph.names.begin() + sorted;
  auto found = std::lower_bound(graph.names.begin(), rest, name, natural_less);
  if (found == rest || *found != name) found = std::find(rest, graph.names.end(), name);
  if (found == graph.names.end()) return {};
  return static_cast<std::uint32_t>(found - graph.names.begin());
}

}  // namespace chromesh::coordinator
