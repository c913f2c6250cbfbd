// Weighted shortest paths in the CONGEST model, by the algorithm of Bellman and Ford.
//
//   shortest-paths run roads.csv --edge-input km --set source=harbor
//
// Each vertex that the source can reach outputs its distance, and 1 on the port that leads there.
// A distance is sent in as many bits as it has, so the longest must fit in --bandwidth.
#include <chromesh/coordinator/main.hpp>
#include <chromesh/node/program/program.hpp>
#include <set>
#include <stdexcept>

namespace {

using namespace chromesh;

class PathVertex final : public VertexProgram {
 public:
  PathVertex(const VertexStart& vertex, bool is_source)
      : weights_(vertex.port_inputs.begin(), vertex.port_inputs.end()) {
    if (weights_.size() != vertex.degree) throw std::invalid_argument("it needs --edge-input");
    for (const std::int64_t weight : weights_) {
      if (weight < 0 || weight > INT32_MAX)
        throw std::invalid_argument("weights must be from 0 to 2^31-1");
    }
    if (is_source) distance_ = 0;
  }

  void step(Step& step) override {
    bool is_news = step.round() == first_round && distance_;
    for (const auto& [port, bits] : step.inbox()) {
      const auto offer =
          static_cast<std::int64_t>(bits.read(0, static_cast<unsigned>(bits.size()))) +
          weights_[raw(port)];
      if (distance_ && *distance_ <= offer) continue;
      distance_ = offer;
      parent_ = port;
      is_news = true;
    }
    if (!is_news) return;

    const auto distance = static_cast<std::uint64_t>(*distance_);
    Bits message;
    message.append(distance, bits_for(distance));
    for (std::uint32_t port = 0; port < weights_.size(); ++port) {
      if (Port{port} != parent_) step.send(Port{port}, message);
    }
  }

  std::optional<std::int64_t> vertex_output() const override { return distance_; }

  std::vector<Color> output() const override {
    std::vector<Color> ports(weights_.size(), no_color);
    if (parent_ != no_port) ports[raw(parent_)] = Color{1};
    return ports;
  }

 private:
  std::vector<std::int64_t> weights_;
  std::optional<std::int64_t> distance_;
  Port parent_ = no_port;
};

class ShortestPaths final : public Algorithm {
 public:
  explicit ShortestPaths(const Parameters& parameters) : source_(parameters.option("source", 0)) {
    if (!parameters.options.contains("source"))
      throw std::invalid_argument("it needs --set source=VERTEX");
  }

  std::unique_ptr<VertexProgram> start(const VertexStart& vertex) const override {
    return std::make_unique<PathVertex>(vertex, raw(vertex.id) == source_);
  }

 private:
  std::uint64_t source_;
};

/// The checker sees the whole graph, and compares with Dijkstra's algorithm.
std::string check(const Solution& solution) {
  const auto& [parameters, vertices, edges] = solution;
  std::multimap<std::size_t, std::pair<std::size_t, std::int64_t>> arcs;
  for (const Solution::Edge& edge : edges) {
    arcs.insert({edge.source, {edge.target, edge.input.value()}});
    arcs.insert({edge.target, {edge.source, edge.input.value()}});
  }
  std::set<std::pair<std::int64_t, std::size_t>> next;
  for (std::size_t v = 0; v < vertices.size(); ++v) {
    if (raw(vertices[v].id) == parameters.option("source", 0)) next.emplace(0, v);
  }
  std::vector<std::optional<std::int64_t>> distances(vertices.size());
  while (!next.empty()) {
    const auto [distance, v] = next.extract(next.begin()).value();
    if (distances[v]) continue;
    distances[v] = distance;
    for (auto [arc, end] = arcs.equal_range(v); arc != end; ++arc)
      next.emplace(distance + arc->second.second, arc->second.first);
  }
  for (std::size_t v = 0; v < vertices.size(); ++v) {
    if (vertices[v].value != distances[v])
      return "the distance of " + vertices[v].name + " is wrong";
  }
  return {};
}

}  // namespace

int main(int argc, char** argv) {
  const AlgorithmEntry entry{
      .name = "shortest-paths",
      .summary = "each vertex's distance from `source`, with --edge-input as the weights",
      .options = {"source"},
      .make =
          [](const Parameters& parameters) { return std::make_unique<ShortestPaths>(parameters); },
      .vertex_options = {"source"},
      .check = check};
  return chromesh::main(argc, argv, {entry});
}
