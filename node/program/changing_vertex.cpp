#include "chromesh/node/program/changing_vertex.hpp"

#include <stdexcept>
#include <utility>

namespace chromesh {

std::unique_ptr<VertexProgram> ChangingVertex::start(const Algorithm& algorithm,
                                                     const VertexStart& whole,
                                                     std::span<const Port> down, bool absent) {
  const bool keeps_inputs =
      algorithm.takes_changes() && (whole.input || !whole.port_inputs.empty());
  if (down.empty() && !absent && !keeps_inputs) return algorithm.start(whole);
  auto vertex = std::make_unique<ChangingVertex>(whole.id, whole.degree);
  vertex->present_ = !absent;
  vertex->input_ = whole.input;
  vertex->link_inputs_.assign(whole.port_inputs.begin(), whole.port_inputs.end());
  if (absent) return vertex;
  for (std::uint32_t link = 0; link < whole.degree; ++link) {
    if (!std::ranges::binary_search(down, Port{link})) vertex->links_.push_back(Port{link});
  }
  vertex->start_program(algorithm, whole.colors);
  return vertex;
}

void ChangingVertex::start_program(const Algorithm& algorithm, std::span<const Color> by_link) {
  std::vector<Color> colors;
  std::vector<std::int64_t> inputs;
  known_ports_ = 0;
  for (const Port link : links_) {
    ports_[raw(link)] = static_cast<Port>(known_ports_++);
    if (!by_link.empty()) colors.push_back(by_link[raw(link)]);
    if (!link_inputs_.empty()) inputs.push_back(link_inputs_[raw(link)]);
  }
  program_ =
      algorithm.start({id_, static_cast<std::uint32_t>(known_ports_), colors, input_, inputs});
}

ChangingVertex& ChangingVertex::of(std::unique_ptr<VertexProgram>& program, VertexId id,
                                   std::uint32_t links) {
  if (auto* wrapped = dynamic_cast<ChangingVertex*>(program.get())) return *wrapped;
  auto vertex = std::make_unique<ChangingVertex>(id, links);
  for (std::uint32_t link = 0; link < links; ++link) vertex->ports_[link] = Port{link};
  vertex->links_ = vertex->ports_;
  vertex->known_ports_ = links;
  vertex->program_ = std::move(program);
  ChangingVertex& wrapped = *vertex;
  program = std::move(vertex);
  return wrapped;
}

// After all of a round's links have gone, so that no port is as high as the degree has never been.
void ChangingVertex::connect_links() {
  for (const Port link : std::exchange(coming_, {})) {
    const auto port =
        static_cast<std::uint32_t>(std::ranges::find(links_, no_port) - links_.begin());
    if (port == links_.size()) links_.emplace_back();
    links_[port] = link;
    changes_.push_back({ports_.at(raw(link)) = Port{port}, true});
    if (!link_inputs_.empty()) changes_.back().input = link_inputs_[raw(link)];
  }
}

void ChangingVertex::change(wire::ChangeKind kind, Port link, const Era& era) {
  using enum wire::ChangeKind;
  if (kind == link_up) {
    coming_.push_back(link);
  } else if (kind == link_down) {
    if (std::erase(coming_, link) > 0) return;
    const Port port = std::exchange(ports_.at(raw(link)), no_port);
    links_.at(raw(port)) = no_port;
    changes_.push_back({port, false});
  } else {
    present_ = kind == join;
    program_.reset();
    links_.clear();
    changes_.clear();
    era_ = era;
    due_ = Due::start;
  }
}

void ChangingVertex::restart(const Era& era) {
  era_ = era;
  due_ = Due::restart;
}

bool ChangingVertex::has_changed(Port port) const {
  return std::ranges::find(changes_, port, &PortChange::port) != changes_.end();
}

void ChangingVertex::start_again() {
  std::vector<Color> by_link = output();
  const std::uint64_t palette = era_.algorithm->palette();
  std::ranges::replace_if(
      by_link, [&](Color color) { return palette > 0 && raw(color) >= palette; }, no_color);
  std::erase(links_, no_port);
  changes_.clear();
  start_program(*era_.algorithm, by_link);
}

void ChangingVertex::step(Step& step) {
  if (!present_) return;
  connect_links();
  const Due due = std::exchange(due_, Due::nothing);
  if (due == Due::start) program_ = era_.algorithm->start({id_, 0, {}, input_});
  if (due == Due::restart) start_again();

  std::vector<Message> inbox;
  for (const auto& [link, bits] : step.inbox()) {
    const Port port = ports_[raw(link)];
    if (due == Due::nothing && port != no_port && !has_changed(port)) inbox.push_back({port, bits});
  }
  std::ranges::sort(inbox, {}, &Message::port);
  StepResult result;
  const std::vector<PortChange> changes = std::exchange(changes_, {});
  known_ports_ = links_.size();
  Step own(era_.own(step.round()), inbox, result, changes);
  program_->step(own);

  for (auto& [port, bits] : result.sent) {
    const Port link = raw(port) < links_.size() ? links_[raw(port)] : no_port;
    step.send(link != no_port ? link : Port{raw(port) | closed_port}, std::move(bits));
  }
  for (const Event& event : result.events) step.emit(event);
  if (result.wake != never) step.wake_at({result.wake.slot, result.wake.tick + era_.rounds_before});
}

std::vector<Color> ChangingVertex::output() const {
  const std::vector<Color> by_port = program_ ? program_->output() : std::vector<Color>{};
  if (by_port.empty()) return {};
  if (by_port.size() != known_ports_) {
    throw std::length_error("it output " + std::to_string(by_port.size()) + " values for its " +
                            std::to_string(known_ports_) + " ports");
  }
  std::vector<Color> by_link(ports_.size(), no_color);
  for (std::uint32_t port = 0; port < by_port.size(); ++port) {
    if (links_[port] != no_port && !has_changed(Port{port}))
      by_link[raw(links_[port])] = by_port[port];
  }
  return by_link;
}

}  // namespace chromesh
