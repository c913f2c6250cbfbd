#pragma once

#include "chromesh/node/program/eras.hpp"
#include "chromesh/protocol/accounts.hpp"

namespace chromesh {

/// Stands between the runtime and a program whose vertex is touched by a change of the network.
///
/// The runtime has a fixed number for every link that the vertex will ever have. The program sees
/// only those that are up, under ports of its own, and so learns nothing of what is to come.
class ChangingVertex final : public VertexProgram {
 public:
  /// Starts a program on the links that are not `down`, or none if the vertex has yet to join.
  /// `whole` covers all links. With nothing to hide or keep, the result is the program itself.
  static std::unique_ptr<VertexProgram> start(const Algorithm& algorithm, const VertexStart& whole,
                                              std::span<const Port> down, bool absent);

  /// What start() gave, which is wrapped now if it was not then. `id` is the one that it was told.
  static ChangingVertex& of(std::unique_ptr<VertexProgram>& program, VertexId id,
                            std::uint32_t links);

  ChangingVertex(VertexId id, std::uint32_t links) : id_(id), ports_(links, no_port) {}

  // The program hears of these in its next step, which must be in the same round.

  /// `link` is of no account when the vertex joins or leaves. It has none then.
  void change(wire::ChangeKind kind, Port link, const Era& era);
  void restart(const Era& era);

  void step(Step& step) override;
  /// By link.
  std::vector<Color> output() const override;
  std::optional<std::int64_t> vertex_output() const override {
    return program_ ? program_->vertex_output() : std::nullopt;
  }

 private:
  void connect_links();
  void start_again();
  /// On the ports that it has now. `by_link` may be empty.
  void start_program(const Algorithm& algorithm, std::span<const Color> by_link);
  bool has_changed(Port port) const;

  VertexId id_;
  std::optional<std::int64_t> input_;
  std::vector<std::int64_t> link_inputs_;
  std::unique_ptr<VertexProgram> program_;
  bool present_ = true;
  Era era_;
  enum class Due : std::uint8_t { nothing, start, restart } due_ = Due::nothing;
  /// The port of each link and the link of each port, or `no_port`.
  std::vector<Port> ports_;
  std::vector<Port> links_;
  /// Links that have yet to get a port.
  std::vector<Port> coming_;
  std::vector<PortChange> changes_;
  /// How many ports the program has heard of.
  std::size_t known_ports_ = 0;
};

}  // namespace chromesh
