#include "trial.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <sstream>

#include "chromesh/node/coloring/algorithms.hpp"

namespace chromesh::test {
namespace {

class Recorder final : public coordinator::Observer {
 public:
  explicit Recorder(const std::function<void(const coordinator::RoundRecord&)>& after_round)
      : after_round_(after_round) {}

  void begin(const coordinator::Job& job) override { log.emplace(job).write_to(jsonl); }
  bool wants_events() const override { return true; }
  void event(Round round, VertexId vertex, const Event& event) override {
    log->add(round, vertex, event);
  }
  void message(const MessageKey& /*key*/, const Bits& bits) override {
    largest_message_bits = std::max(largest_message_bits, bits.size());
  }
  void round(const coordinator::RoundRecord& record) override {
    if (after_round_) after_round_(record);
  }

  std::size_t largest_message_bits = 0;
  std::ostringstream jsonl;
  /// The test's own, since it wraps algorithms.
  std::optional<coordinator::ChainLog> log;

 private:
  const std::function<void(const coordinator::RoundRecord&)>& after_round_;
};

class Lossy final : public VertexProgram {
 public:
  Lossy(VertexId id, std::unique_ptr<VertexProgram> program, Loss is_lost)
      : id_(id), program_(std::move(program)), is_lost_(std::move(is_lost)) {}

  void step(Step& step) override {
    std::vector<Message> inbox(step.inbox().begin(), step.inbox().end());
    std::erase_if(inbox, [&](const Message& message) {
      return is_lost_(id_, step.round().tick - 1, message);
    });
    StepResult result;
    Step inner(step.round(), inbox, result);
    program_->step(inner);
    for (Message& message : result.sent) step.send(message.port, std::move(message.bits));
    for (const Event& event : result.events) step.emit(event);
    step.wake_at(result.wake);
  }
  std::vector<Color> output() const override { return program_->output(); }

 private:
  VertexId id_;
  std::unique_ptr<VertexProgram> program_;
  Loss is_lost_;
};

void replay(const topology::Graph& graph, const topology::Coloring& initial, const Trial& trial,
            bool disjoint) {
  Board board(graph, initial, trial.solution.palette);
  std::set<std::pair<std::uint32_t, std::uint32_t>> taken;
  for (const Chain& chain : trial.chains) {
    board.augment(chain);
    for (const std::uint32_t vertex : chain.vertices()) {
      if (disjoint && chain.epoch > 0 && !taken.emplace(chain.epoch, vertex).second) {
        throw std::runtime_error("two chains of an epoch share a vertex");
      }
    }
  }
  if (board.coloring() != trial.solution.coloring)
    throw std::runtime_error("the chains lead elsewhere");
}

}  // namespace

std::uint64_t Trial::chains_with_at_least(std::uint32_t steps) const {
  return static_cast<std::uint64_t>(std::ranges::count_if(
      chains, [&](const Chain& chain) { return chain.steps.size() >= steps; }));
}

AlgorithmEntry algorithm(std::string_view name) {
  const auto entries = builtin_algorithms();
  return *std::ranges::find(entries, name, &AlgorithmEntry::name);
}

AlgorithmEntry lossy(std::string_view name, const Loss& is_lost) {
  return wrapped(algorithm(name),
                 [is_lost](const VertexStart& start, std::unique_ptr<VertexProgram> program) {
                   return std::make_unique<Lossy>(start.id, std::move(program), is_lost);
                 });
}

Trial color(const AlgorithmEntry& entry, const topology::Graph& graph, const JobOptions& options,
            const std::function<void(const coordinator::RoundRecord&)>& after_round) {
  Recorder recorder(after_round);
  coordinator::Job job(graph, entry, options);
  job.options.record_messages = true;
  const auto problem = problem_for(job);
  const Checked result(run(job, *problem, {}, recorder), *problem);
  if (!result.succeeded()) throw std::runtime_error(result.why_not());
  recorder.log->finish();
  Trial trial{result.stats,
              result.solution,
              parse_chains(recorder.jsonl.str()),
              recorder.log->stats(),
              recorder.largest_message_bits,
              job.parameters.cap_bits};
  replay(graph, options.initial, trial, entry.name != "branching");
  return trial;
}

topology::Coloring random_partial_coloring(const topology::Graph& graph, std::mt19937_64& random,
                                           unsigned percent) {
  std::vector<std::pair<std::uint64_t, std::size_t>> order;
  order.reserve(graph.edges.size());
  for (std::size_t i = 0; i < graph.edges.size(); ++i) order.emplace_back(random(), i);
  std::ranges::sort(order);

  const std::uint32_t palette = graph.max_degree() + 1;
  std::vector<std::set<std::uint32_t>> used(graph.vertices());
  topology::Coloring coloring(graph.edges.size(), topology::uncolored);
  for (const auto& [key, i] : order) {
    const auto [u, v] = graph.edges[i];
    std::vector<std::uint32_t> free;
    for (std::uint32_t color = 0; color < palette; ++color) {
      if (!used[u].contains(color) && !used[v].contains(color)) free.push_back(color);
    }
    if (free.empty() || random() % 100 >= percent) continue;
    coloring[i] = free[random() % free.size()];
    used[u].insert(coloring[i]);
    used[v].insert(coloring[i]);
  }
  return coloring;
}

topology::Graph random_graph(std::mt19937_64& random, std::uint32_t most_vertices,
                             std::uint32_t most_degree) {
  const std::uint64_t degree = 2 + random() % (most_degree - 1);
  const std::uint64_t vertices = (degree + 3 + random() % (most_vertices - degree - 2)) / 2 * 2;
  const std::uint64_t seed = random();
  switch (random() % 6) {
    case 0:
      return topology::random_gnm(vertices, vertices * degree / 3, seed);
    case 1:
      return topology::preferential_attachment(vertices, 1 + degree / 4, seed);
    default:
      return topology::random_regular(vertices, degree, seed);
  }
}

std::vector<topology::Graph> all_graphs(std::uint32_t vertices) {
  std::vector<topology::Edge> pairs;
  for (std::uint32_t v = 0; v < vertices; ++v) {
    for (std::uint32_t u = 0; u < v; ++u) pairs.push_back({u, v});
  }
  // For each relabeling, the bit to which each pair's bit moves.
  std::vector<std::uint32_t> labels(vertices);
  std::iota(labels.begin(), labels.end(), 0);
  std::vector<std::vector<std::uint32_t>> relabelings;
  do {
    auto& moves = relabelings.emplace_back();
    for (const auto [u, v] : pairs) {
      const auto [low, high] = std::minmax(labels[u], labels[v]);
      moves.push_back(1U << (high * (high - 1) / 2 + low));
    }
  } while (std::ranges::next_permutation(labels).found);

  std::vector<topology::Graph> graphs;
  std::vector<bool> seen(std::size_t{1} << pairs.size());
  for (std::uint32_t mask = 0; mask < seen.size(); ++mask) {
    if (seen[mask]) continue;
    std::vector<std::size_t> bits;
    std::vector<topology::Edge> edges;
    for (std::size_t bit = 0; bit < pairs.size(); ++bit) {
      if ((mask >> bit & 1) == 0) continue;
      bits.push_back(bit);
      edges.push_back(pairs[bit]);
    }
    for (const auto& moves : relabelings) {
      std::uint32_t image = 0;
      for (const std::size_t bit : bits) image |= moves[bit];
      seen[image] = true;
    }
    graphs.push_back(topology::numbered_graph(vertices, edges));
  }
  return graphs;
}

void add_component(topology::ColoredGraph& whole, const topology::ColoredGraph& part) {
  const std::uint32_t offset = whole.graph.vertices();
  std::vector<topology::Edge> edges = whole.graph.edges;
  for (const auto [u, v] : part.graph.edges) edges.push_back({u + offset, v + offset});
  whole.graph = topology::numbered_graph(offset + part.graph.vertices(), edges);
  whole.coloring.insert(whole.coloring.end(), part.coloring.begin(), part.coloring.end());
  whole.coloring.resize(edges.size(), topology::uncolored);
}

}  // namespace chromesh::test
