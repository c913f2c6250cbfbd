#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/readers/numbered.hpp"

namespace chromesh::topology {
namespace {

struct Weights {
  /// The numbers that come before a line's neighbors.
  std::uint64_t of_vertex = 0;
  bool of_edges = false;
};

/// `flags` has three digits: vertex sizes, `count` vertex weights, and edge weights.
std::optional<Weights> weights_of(std::uint64_t flags, std::uint64_t count) {
  if (flags > 111 || flags / 10 % 10 > 1 || flags % 10 > 1) return std::nullopt;
  return Weights{flags / 100 + flags / 10 % 10 * std::clamp<std::uint64_t>(count, 1, 1U << 30),
                 flags % 10 == 1};
}

/// `line` as numbers, if that is what it is.
std::optional<std::vector<std::uint64_t>> numbers_in(std::string_view line) {
  std::vector<std::uint64_t> numbers;
  while (!trim(line).empty()) {
    const auto number = parse_count(take_word(line));
    if (!number) return std::nullopt;
    numbers.push_back(*number);
  }
  return numbers;
}

std::optional<Weights> weights_in(const std::vector<std::uint64_t>& header) {
  if (header.size() < 2 || header.size() > 4) return std::nullopt;
  return weights_of(header.size() > 2 ? header[2] : 0, header.size() > 3 ? header[3] : 1);
}

/// Blank lines count here: each is a vertex without neighbors.
std::optional<std::string_view> next_vertex_line(TextInput& input) {
  for (;;) {
    const auto line = input.next_line();
    if (!line || !trim(*line).starts_with('%')) return line;
  }
}

std::string_view take_weight(const TextInput& input, std::string_view& line, Weights weights) {
  if (!weights.of_edges) return {};
  const std::string_view weight = take_word(line);
  if (weight.empty()) input.fail("an edge's weight is missing");
  return weight;
}

/// Each edge stands in the lines of both its ends. Returns one that does not, if there is any.
std::optional<std::uint64_t> one_sided(std::vector<std::uint64_t>& upward,
                                       std::vector<std::uint64_t>& downward) {
  std::sort(upward.begin(), upward.end());
  std::sort(downward.begin(), downward.end());
  const auto [up, down] =
      std::mismatch(upward.begin(), upward.end(), downward.begin(), downward.end());
  if (up == upward.end()) return down == downward.end() ? std::nullopt : std::optional(*down);
  return down == downward.end() ? *up : std::min(*up, *down);
}

/// Both ends list an edge's weight, and only the lower one's reaches the sink.
class WeightCheck {
 public:
  explicit WeightCheck(Sink& sink) {
    const AttributePicker* picker = sink.attribute_picker();
    wanted_ = picker != nullptr && std::ranges::any_of(picker->names(), [](const auto& name) {
                return lowercase(trim(name)) == weight_key;
              });
  }

  void see(Line line, Edge edge, std::string_view weight) {
    if (!wanted_) return;
    const auto [first, fresh] = weights_.emplace(undirected_key(edge), weight);
    if (fresh || edge.source <= edge.target || is_same_value(first->second, weight)) return;
    conflicts_.add(line);
    if (conflicts_.count > 1) return;
    edge_ = edge;
    other_ = weight;
  }

  void report(TextInput& input) const {
    if (conflicts_.count == 0) return;
    input.warn_at(
        conflicts_.first_line,
        conflict_warning(fmt::format("'{}' -- '{}'", edge_.target, edge_.source), weight_key,
                         weights_.at(undirected_key(edge_)), other_, conflicts_.count));
  }

 private:
  bool wanted_ = false;
  std::unordered_map<std::uint64_t, std::string> weights_;
  Tally conflicts_;
  /// The first conflict.
  Edge edge_;
  std::string other_;
};

}  // namespace

bool looks_like_metis(std::string_view head) {
  const bool whole = head.size() < chunk_bytes / 4;
  if (!whole) head = head.substr(0, head.rfind('\n') + 1);
  std::vector<std::vector<std::uint64_t>> lines;
  while (!head.empty()) {
    const std::string_view line = trim(take_line(head));
    if (line.starts_with('%') || (line.empty() && lines.empty())) continue;
    auto numbers = numbers_in(line);
    if (!numbers) return false;
    lines.push_back(*std::move(numbers));
  }
  const auto weights = lines.empty() ? std::nullopt : weights_in(lines[0]);
  const auto is_pair = [](const auto& line) { return line.empty() || line.size() == 2; };
  if (!weights || std::ranges::all_of(lines, is_pair)) return false;

  std::vector<std::uint64_t> upward;
  std::vector<std::uint64_t> downward;
  for (std::uint32_t v = 1; v < lines.size(); ++v) {
    for (auto i = weights->of_vertex; i < lines[v].size(); i += weights->of_edges ? 2U : 1U) {
      const std::uint64_t u = lines[v][i];
      if (u == 0 || u == v || std::max<std::uint64_t>(u, v) > lines[0][0]) return false;
      if (u >= lines.size()) continue;
      (v < u ? upward : downward).push_back(undirected_key({static_cast<std::uint32_t>(u), v}));
    }
  }
  return !upward.empty() && !one_sided(upward, downward) &&
         (!whole || upward.size() == lines[0][1]);
}

void read_metis(TextInput& input, Sink& sink) {
  const auto header = numbers_in(next_content(input, "%#").value_or(""));
  const std::optional<Weights> weights = header ? weights_in(*header) : std::nullopt;
  if (!weights) {
    input.fail("expected METIS's header, 'VERTICES EDGES [FLAGS [WEIGHTS]]'; see --format");
  }
  const std::uint64_t vertex_count = (*header)[0];
  const std::uint64_t promised = (*header)[1];
  const NumberedVertices vertices(input, vertex_count);
  check_edge_count(input, promised);
  const Line header_line = input.line();

  std::vector<std::uint64_t> upward;
  std::vector<std::uint64_t> downward;
  std::vector<Line> lines;
  WeightCheck weight_check(sink);
  for (std::uint32_t v = 1; v <= vertex_count; ++v) {
    auto line = next_vertex_line(input);
    // Editors strip the blank lines of the last vertices. The checks below catch any other loss.
    if (!line) break;
    lines.push_back(input.line());
    for (std::uint64_t i = 0; i < weights->of_vertex; ++i) take_count(input, *line, "a weight");
    while (!trim(*line).empty()) {
      const auto u = static_cast<std::uint32_t>(vertices.take(*line));
      const std::string_view weight = take_weight(input, *line, *weights);
      weight_check.see(input.line(), {v, u}, weight);
      if (u != v) (v < u ? upward : downward).push_back(undirected_key({u, v}));
      check_edge_count(input, downward.size());
      if (v <= u)
        pass_weighted_edge(sink, {input.line(), vertices.name(v), vertices.name(u)}, weight);
    }
  }
  if (next_content(input, "%")) {
    input.fail(
        fmt::format("more lines than the {} that the header promises; in METIS a blank line "
                    "is a vertex too. See --format if this is not METIS",
                    count_of(vertex_count, "vertex", "vertices")));
  }
  if (const auto key = one_sided(upward, downward)) {
    input.fail_at(lines[std::min<std::size_t>(*key >> 32, lines.size()) - 1],
                  fmt::format("vertices {} and {} do not both list the edge between them, as "
                              "METIS requires",
                              *key >> 32, *key & 0xffffffff));
  }
  if (upward.size() != promised) {
    input.warn_at(header_line, fmt::format("the header promises {} but the lines hold {}",
                                           count_of(promised, "edge"), upward.size()));
  }
  weight_check.report(input);
  upward = {};
  downward = {};
  vertices.declare_all(sink);
}

}  // namespace chromesh::topology
