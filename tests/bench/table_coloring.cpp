// Vizing's algorithm on a flat table of n by Δ+1 neighbors: the fastest sequential peer we know.
// Prints the median seconds of three runs on the numbered edges of its input.
#include <algorithm>
#include <chrono>
#include <iostream>
#include <stdexcept>
#include <vector>

namespace {

using Edges = std::vector<std::pair<int, int>>;

std::size_t index(int number) { return static_cast<std::size_t>(number); }

class Table {
 public:
  Table(int vertices, int palette)
      : palette_(palette),
        neighbors_(index(vertices) * index(palette), -1),
        lowest_(index(vertices)),
        offered_by_(index(palette), -1) {}

  void add(int center, int leaf) {
    leaves_.clear();
    offers_.clear();
    int color = free_color(leaf);
    while (at(center, color) >= 0 && offered_by_[index(color)] < 0) {
      offered_by_[index(color)] = static_cast<int>(leaves_.size());
      leaves_.push_back(leaf);
      offers_.push_back(color);
      leaf = at(center, color);
      color = free_color(leaf);
    }
    const std::size_t twin = index(offered_by_[index(color)]);
    for (const int offer : offers_) offered_by_[index(offer)] = -1;
    leaves_.push_back(leaf);
    offers_.push_back(color);

    std::size_t last = leaves_.size() - 1;
    if (at(center, color) >= 0) {
      const int spare = free_color(center);
      flip(center, color, spare);
      if (at(leaves_[twin], color) < 0) {
        last = twin;
      } else {
        offers_[twin] = spare;
      }
    }
    for (std::size_t i = 0; i < last; ++i) clear(leaves_[i + 1], offers_[i]);
    for (std::size_t i = 0; i <= last; ++i) {
      at(center, offers_[i]) = leaves_[i];
      at(leaves_[i], offers_[i]) = center;
    }
  }

  /// The edges that have a color, sorted, with the smaller end first.
  Edges colored() {
    Edges edges;
    for (int u = 0; index(u) < lowest_.size(); ++u) {
      for (int color = 0; color < palette_; ++color) {
        const int v = at(u, color);
        if (v >= 0 && at(v, color) != u) throw std::runtime_error("the coloring is not proper");
        if (v > u) edges.emplace_back(u, v);
      }
    }
    std::ranges::sort(edges);
    return edges;
  }

 private:
  int& at(int vertex, int color) {
    return neighbors_[index(vertex) * index(palette_) + index(color)];
  }
  int free_color(int vertex) {
    int& lowest = lowest_[index(vertex)];
    while (at(vertex, lowest) >= 0) ++lowest;
    return lowest;
  }
  void lower(int vertex, int color) {
    lowest_[index(vertex)] = std::min(lowest_[index(vertex)], color);
  }
  void clear(int vertex, int color) {
    at(vertex, color) = -1;
    lower(vertex, color);
  }
  /// Exchanges the two colors along the path that leaves the vertex by the first.
  void flip(int vertex, int first, int second) {
    const int low = std::min(first, second);
    for (; vertex >= 0; std::swap(first, second)) {
      const int next = at(vertex, first);
      std::swap(at(vertex, first), at(vertex, second));
      if (at(vertex, first) < 0 || at(vertex, second) < 0) lower(vertex, low);
      vertex = next;
    }
  }

  int palette_;
  std::vector<int> neighbors_;  // by vertex and color, or -1
  std::vector<int> lowest_;     // no color below it is free
  std::vector<int> offered_by_;
  std::vector<int> leaves_;
  std::vector<int> offers_;
};

}  // namespace

int main() try {
  std::ios::sync_with_stdio(false);
  Edges edges;
  Edges wanted;
  std::vector<int> degrees(1);
  for (int u = 0, v = 0; std::cin >> u >> v;) {
    edges.emplace_back(u, v);
    wanted.emplace_back(std::minmax(u, v));
    degrees.resize(std::max(degrees.size(), index(std::max(u, v)) + 1));
    ++degrees[index(u)];
    ++degrees[index(v)];
  }
  std::ranges::sort(wanted);

  std::vector<double> seconds;
  while (seconds.size() < 3) {
    const auto start = std::chrono::steady_clock::now();
    Table table(static_cast<int>(degrees.size()), std::ranges::max(degrees) + 1);
    for (const auto& [u, v] : edges) table.add(u, v);
    seconds.push_back(
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    if (table.colored() != wanted) throw std::runtime_error("the coloring is not complete");
  }
  std::ranges::sort(seconds);
  std::cout << seconds[1] << '\n';
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
