#include "chromesh/coordinator/control/diagnosis.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace chromesh::coordinator {

namespace {

bool is_loopback(const wire::Endpoint& endpoint) {
  const std::string text = endpoint.text();
  return text.starts_with("127.") || text.starts_with("[::1]");
}

}  // namespace

std::vector<std::string> ShortList::lines() const {
  std::vector<std::string> all = items_;
  if (count_ > shown) all.push_back(fmt::format("and {} more", count_ - shown));
  return all;
}

std::string ShortList::join(std::string_view separator) const {
  return fmt::to_string(fmt::join(lines(), separator));
}

std::string Diagnosis::absent_daemons() const {
  ShortList absent;
  for (wire::Seat seat = 0; seat < placement_.seats(); ++seat) {
    if (!membership_.located(seat)) absent.add([&] { return placement_.label(seat); });
  }
  return fmt::format("{} of {} daemons: {}", absent.size(), placement_.seats(), absent.join(", "));
}

std::string Diagnosis::links_of(wire::Seat seat) const {
  const Network& network = job_.network;
  ShortList links;
  for (const VertexId vertex : placement_.hosted(seat)) {
    for (const FarEnd& far : network.far_ends(vertex)) {
      if (placement_.seat_of(far.vertex) == seat) continue;
      links.add([&] { return network.label(vertex) + " - " + network.label(far.vertex); });
    }
  }
  if (links.size() == 0) return "its vertices";
  return (links.size() == 1 ? "link " : "links ") + links.join(", ");
}

std::string Diagnosis::silence_of(wire::Seat seat) const {
  return placement_.label(seat) +
         (membership_.ready(seat) ? " does not answer" : " is not connected");
}

std::string Diagnosis::due_to_step(VertexId vertex, Port port) const {
  std::string text = ", and vertex " + job_.network.label(vertex) + " is due to step";
  if (port == no_port) return text;
  const VertexId sender = job_.network.far_ends(vertex)[raw(port)].vertex;
  return text + " on a message over link " + job_.network.label(sender, vertex);
}

void Diagnosis::check_link(wire::LinkEnd end) const {
  const Network& network = job_.network;
  if (raw(end.vertex) >= network.vertices() || raw(end.port) >= network.degree(end.vertex)) {
    throw wire::ProtocolError("a wait on no link");
  }
}

std::string Diagnosis::wait_on(wire::LinkEnd end, bool probing) const {
  check_link(end);
  const Network& network = job_.network;
  const VertexId sender = network.far_ends(end.vertex)[raw(end.port)].vertex;
  if (probing) {
    const wire::Endpoint& near = assignments_.endpoint(end.vertex);
    const wire::Endpoint& far = assignments_.endpoint(sender);
    return fmt::format("vertex {} at {} gets no answer from {} at {}{}", network.label(end.vertex),
                       near.text(), network.label(sender), far.text(),
                       is_loopback(far) && !is_loopback(near)
                           ? " (a loopback address: start its daemon with --bind)"
                           : "");
  }
  return fmt::format("vertex {} waits for a message on link {}", network.label(end.vertex),
                     network.label(sender, end.vertex));
}

}  // namespace chromesh::coordinator
