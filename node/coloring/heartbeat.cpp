#include "chromesh/node/coloring/heartbeat.hpp"

#include "chromesh/node/coloring/hash.hpp"

namespace chromesh::coloring {
namespace {

constexpr std::uint64_t default_rounds = 100;

class HeartbeatVertex final : public VertexProgram {
 public:
  HeartbeatVertex(const VertexStart& vertex, std::uint64_t rounds, std::uint32_t cap_bits)
      : digest_(raw(vertex.id)), rounds_(rounds), degree_(vertex.degree), cap_bits_(cap_bits) {}

  // Each beat depends on all that was heard, so one wrong delivery changes the transcript.
  void step(Step& step) override {
    const std::uint64_t round = step.round().tick;
    for (const auto& [port, up, input] : step.changes()) {
      degree_ = std::max(degree_, raw(port) + 1);
      std::erase(closed_, port);
      if (!up) closed_.push_back(port);
    }
    for (const Message& message : step.inbox()) {
      for (const std::uint64_t word : message.bits.words()) digest_ = hash(digest_, word);
    }
    if (round > rounds_ || degree_ == 0) return;
    for (std::uint32_t port = 0; port < degree_; ++port) {
      if (std::ranges::count(closed_, Port{port}) == 0)
        step.send(Port{port}, beat(hash(round, port)));
    }
    if (round < rounds_) step.wake_at(step.round().next());
  }

 private:
  Bits beat(std::uint64_t salt) const {
    Bits bits;
    while (bits.size() < cap_bits_) {
      const auto width = static_cast<unsigned>(std::min<std::size_t>(64, cap_bits_ - bits.size()));
      bits.append(hash(digest_, salt + bits.size()) >> (64 - width), width);
    }
    return bits;
  }

  std::uint64_t digest_;
  std::uint64_t rounds_;
  std::uint32_t degree_;
  std::uint32_t cap_bits_;
  std::vector<Port> closed_;
};

class Heartbeat final : public Algorithm {
 public:
  explicit Heartbeat(const Parameters& parameters)
      : rounds_(parameters.option("rounds", default_rounds)), cap_bits_(parameters.cap_bits) {}

  std::unique_ptr<VertexProgram> start(const VertexStart& vertex) const override {
    return std::make_unique<HeartbeatVertex>(vertex, rounds_, cap_bits_);
  }

  bool takes_changes() const override { return true; }
  std::string_view stage(Round /*round*/) const override { return "heartbeat"; }

 private:
  std::uint64_t rounds_;
  std::uint32_t cap_bits_;
};

}  // namespace

std::unique_ptr<Algorithm> make_heartbeat(const Parameters& parameters) {
  return std::make_unique<Heartbeat>(parameters);
}

}  // namespace chromesh::coloring
