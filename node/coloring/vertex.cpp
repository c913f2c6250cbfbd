#include "chromesh/node/coloring/vertex.hpp"

namespace chromesh::coloring {

Vertex::Vertex(const VertexStart& start, std::uint32_t cap_bits, std::uint32_t palette,
               std::uint32_t offer_limit)
    : id(start.id),
      colors(start.degree, palette, start.colors),
      links(start.degree, cap_bits),
      neighbors(start.degree),
      offers(start.degree, offer_limit) {}

std::vector<Port> Vertex::rooted_edges() const {
  std::vector<Port> ports;
  for (std::uint32_t port = 0; port < colors.degree(); ++port) {
    if (colors.at(Port{port}) == no_color && neighbors[port] < id) ports.push_back(Port{port});
  }
  return ports;
}

Widths basic_widths(const Parameters& parameters, std::uint32_t palette,
                    std::uint32_t offer_limit) {
  Widths widths;
  widths.vertex = bits_for(parameters.id_bound() - 1);
  widths.degree = bits_for(parameters.max_degree);
  widths.color = bits_for(palette - 1);
  widths.color_count = bits_for(offer_limit);
  return widths;
}

}  // namespace chromesh::coloring
