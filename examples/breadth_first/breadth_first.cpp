// A breadth-first tree in the CONGEST model, as a vertex program for chromesh.
//
//   breadth-first run campus.yaml --mode process --set root=3
//
// Each vertex that the root can reach outputs its depth, on the port of its parent.
#include <chromesh/coordinator/main.hpp>
#include <chromesh/node/program/program.hpp>
#include <stdexcept>

namespace {

using namespace chromesh;

class TreeVertex final : public VertexProgram {
 public:
  TreeVertex(std::uint32_t degree, bool is_root, unsigned depth_bits)
      : result_(degree, no_color), depth_bits_(depth_bits), is_root_(is_root) {}

  void step(Step& step) override {
    if (in_tree_ || (!is_root_ && step.inbox().empty())) return;
    in_tree_ = true;

    std::uint32_t depth = 0;
    Port parent = no_port;
    if (!is_root_) {
      const Message& first = step.inbox().front();
      parent = first.port;
      depth = static_cast<std::uint32_t>(first.bits.read(0, depth_bits_)) + 1;
      result_[raw(parent)] = Color{depth};
    }

    Bits message;
    message.append(depth, depth_bits_);
    for (std::uint32_t port = 0; port < result_.size(); ++port) {
      if (Port{port} != parent) step.send(Port{port}, message);
    }
  }

  std::vector<Color> output() const override { return result_; }

 private:
  std::vector<Color> result_;
  unsigned depth_bits_;
  bool is_root_;
  bool in_tree_ = false;
};

class BreadthFirst final : public Algorithm {
 public:
  explicit BreadthFirst(const Parameters& parameters)
      : root_(parameters.option("root", 0)), depth_bits_(bits_for(parameters.vertices)) {
    if (root_ >= parameters.vertices) throw std::invalid_argument("root must be an ID below n");
  }

  std::unique_ptr<VertexProgram> start(const VertexStart& vertex) const override {
    return std::make_unique<TreeVertex>(vertex.degree, raw(vertex.id) == root_, depth_bits_);
  }

 private:
  std::uint64_t root_;
  unsigned depth_bits_;
};

}  // namespace

int main(int argc, char** argv) {
  const AlgorithmEntry entry{
      .name = "breadth-first",
      .summary = "a tree of shortest paths from the vertex whose ID is `root`",
      .options = {"root"},
      .make = [](const Parameters& parameters) {
        return std::make_unique<BreadthFirst>(parameters);
      }};
  return chromesh::main(argc, argv, {entry});
}
