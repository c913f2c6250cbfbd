#include <fmt/format.h>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/readers/numbered.hpp"

namespace chromesh::topology {
namespace {

/// Six bits to a character, the highest first, counted from '?'.
class SixBitReader {
 public:
  SixBitReader(const TextInput& input, std::string_view text) : input_(input), text_(text) {
    for (const char c : text) {
      if (c >= '?' && c <= '~') continue;
      input.fail(fmt::format("{} cannot occur in graph6 or sparse6", quote({&c, 1})));
    }
  }

  std::uint64_t bits_left() const { return 6 * text_.size() - next_bit_; }

  std::uint64_t take(std::uint64_t bits) {
    if (bits > bits_left()) input_.fail("the graph is cut short");
    std::uint64_t value = 0;
    for (; bits > 0; --bits, ++next_bit_) {
      const auto six = static_cast<unsigned>(text_[next_bit_ / 6] - '?');
      value = value << 1 | (six >> (5 - next_bit_ % 6) & 1);
    }
    return value;
  }

  std::uint64_t take_vertex_count() {
    const std::uint64_t small = take(6);
    if (small < 63) return small;
    const std::uint64_t high = take(6);
    return high < 63 ? high << 12 | take(12) : take(36);
  }

 private:
  const TextInput& input_;
  std::string_view text_;
  std::uint64_t next_bit_ = 0;
};

template <class Add>
void read_triangle(SixBitReader& bits, std::uint64_t vertices, Add add) {
  for (std::uint64_t v = 1; v < vertices; ++v) {
    for (std::uint64_t u = 0; u < v; ++u) {
      if (bits.take(1) == 1) add(u, v);
    }
  }
}

template <class Add>
void read_sparse(SixBitReader& bits, std::uint64_t vertices, Add add) {
  std::uint64_t number_bits = 0;
  while (std::uint64_t{1} << number_bits < vertices) ++number_bits;
  for (std::uint64_t v = 0; bits.bits_left() > number_bits;) {
    v += bits.take(1);
    const std::uint64_t u = bits.take(number_bits);
    if (u >= vertices || v >= vertices) return;
    if (u > v) {
      v = u;
    } else {
      add(u, v);
    }
  }
}

}  // namespace

void read_graph6(TextInput& input, Sink& sink) {
  std::string_view line = next_content(input, "#").value_or("");
  if (line.starts_with(">>graph6<<") || line.starts_with(">>sparse6<<")) {
    line.remove_prefix(line.find("<<") + 2);
    if (line.empty()) line = next_content(input, "#").value_or("");
  }
  const bool sparse = line.starts_with(':');
  SixBitReader bits(input, line.substr(sparse ? 1 : 0));
  const std::uint64_t count = bits.take_vertex_count();
  const NumberedVertices vertices(input, count, 0);
  const auto add = [&](std::uint64_t u, std::uint64_t v) {
    sink.edge({input.line(), vertices.name(u), vertices.name(v)});
  };
  if (sparse) {
    read_sparse(bits, count, add);
  } else {
    read_triangle(bits, count, add);
  }
  // Some writers of sparse6 pad with whole characters of ones.
  if (line.find_first_not_of(sparse ? "~" : "", line.size() - bits.bits_left() / 6) !=
      std::string_view::npos) {
    input.fail("the line goes on past the end of the graph");
  }
  if (next_content(input, "#")) {
    input.fail("a second graph; pick one, as in `sed -n 2p FILE | chromesh run -`");
  }
  vertices.declare_all(sink);
}

}  // namespace chromesh::topology
