#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/lookalikes.hpp"
#include "chromesh/topology/name_index.hpp"
#include "chromesh/topology/read.hpp"
#include "chromesh/topology/readers/readers.hpp"
#include "chromesh/topology/verifier.hpp"

namespace chromesh::topology {
namespace {

class ColoringMatcher : public Sink {
 public:
  ColoringMatcher(TextInput& input, const Graph& graph)
      : input_(input), graph_(graph), names_(graph.names) {
    file_.coloring.assign(graph.edges.size(), uncolored);
    file_.lines.resize(graph.edges.size());
  }

  bool wants_colors() const override { return true; }
  void declare(Line, std::string_view, const VertexFacts&) override {}
  void mention(Line, std::string_view, const VertexFacts&) override {}

  void edge(const EdgeRecord& record) override {
    const std::uint32_t color = parse_color(record);
    const std::optional<std::size_t> e = find(trim(record.source), trim(record.target));
    if (!e) {
      explain_unknown(record.line, trim(record.source));
      explain_unknown(record.line, trim(record.target));
      if (file_.foreign_rows++ > 0) return;
      file_.first_foreign_row = quote(record.source) + " -- " + quote(record.target);
      file_.first_foreign_line = record.line;
    } else if (file_.lines[*e] == 0) {
      file_.coloring[*e] = color;
      file_.lines[*e] = std::max<Line>(record.line, 1);
    } else if (file_.coloring[*e] == color) {
      repeats_.add(record.line);
    } else {
      input_.fail_at(record.line, fmt::format("{} has another color on line {}",
                                              describe_edge(graph_, *e), file_.lines[*e]));
    }
  }

  ColoringFile finish() {
    input_.warn(repeats_, "merged " + count_of(repeats_.count, "repeated row"));
    file_.warnings = input_.take_warnings();
    return std::move(file_);
  }

 private:
  /// A data frame writes a column with gaps as 2.0, and the gaps as NA or the like.
  std::uint32_t parse_color(const EdgeRecord& record) const {
    std::string text(trim(record.color));
    if (text.ends_with(",0") || text.ends_with(",00")) text[text.rfind(',')] = '.';
    const auto number = parse_number(text);
    if (number && *number >= 0 && *number < uncolored && *number == std::floor(*number)) {
      return static_cast<std::uint32_t>(*number);
    }
    if (text.empty() || is_one_of(lowercase(text), "na n/a #n/a nan null none")) return uncolored;
    input_.fail_at(record.line,
                   fmt::format("{} is no color: colors are whole numbers from 0, and an uncolored "
                               "edge has none",
                               quote(record.color)));
  }

  /// A coloring may have passed through a program that respells accents or writes 12 as 12.0.
  std::optional<std::uint32_t> find_vertex(std::string_view name) {
    if (const auto exact = names_.find(name)) return exact;
    if (!lookalikes_) lookalikes_.emplace(graph_.names, names_, Lookalikes::Case::heeded);
    return lookalikes_->find(name);
  }

  /// Says once how a name that the graph lacks may have come from one that it has.
  void explain_unknown(Line line, std::string_view name) {
    if (searches_left_ == 0 || find_vertex(name)) return;
    --searches_left_;
    const auto number = parse_number(name);
    const std::string lowered = lowercase(name);
    for (std::size_t v = 0; v < graph_.names.size(); ++v) {
      const std::string& own = graph_.names[v];
      std::string_view cause;
      if (!graph_.labels.empty() && !name.empty() && graph_.labels[v] == name) {
        cause = "that is the vertex's label; pass the --names that the coloring was made with";
      } else if (number && parse_number(own) == number) {
        cause = own.starts_with('0') && parse_count(own) && !name.starts_with("00")
                    ? "the leading zeros were lost; have the spreadsheet or data frame read names "
                      "as text"
                    : "names are text, so a number must be spelled alike in both files";
      } else if (own.size() == name.size() && lowercase(own) == lowered) {
        cause = "names that differ in letter case are different vertices";
      } else {
        continue;
      }
      input_.warn_at(
          line, fmt::format("found {} where the graph has {}: {}", quote(name), quote(own), cause));
      searches_left_ = 0;
      return;
    }
  }

  /// Rows usually come in the order of the edges, and then no index is built.
  std::optional<std::size_t> find(std::string_view source, std::string_view target) {
    if (expected_ < graph_.edges.size() && graph_.names[graph_.edges[expected_].source] == source &&
        graph_.names[graph_.edges[expected_].target] == target) {
      return expected_++;
    }
    const auto u = find_vertex(source);
    const auto v = find_vertex(target);
    if (!u || !v) return std::nullopt;
    if (by_key_.empty()) {
      by_key_.reserve(graph_.edges.size());
      for (const Edge& edge : graph_.edges)
        by_key_.emplace_back(undirected_key(edge), by_key_.size());
      std::sort(by_key_.begin(), by_key_.end());
    }
    const KeyedEdge wanted{undirected_key({*u, *v}), 0};
    const auto found = std::lower_bound(by_key_.begin(), by_key_.end(), wanted);
    if (found == by_key_.end() || found->first != wanted.first) return std::nullopt;
    expected_ = found->second + 1;
    return found->second;
  }

  using KeyedEdge = std::pair<std::uint64_t, std::size_t>;

  TextInput& input_;
  const Graph& graph_;
  NameIndex names_;
  std::optional<Lookalikes> lookalikes_;
  std::vector<KeyedEdge> by_key_;
  std::size_t expected_ = 0;
  /// Each goes through all names.
  int searches_left_ = 8;
  ColoringFile file_;
  Tally repeats_;
};

}  // namespace

ColoringFile read_coloring(const Source& source, const Graph& graph) {
  TextInput input(source.path, source.content, "");
  try {
    ColoringMatcher matcher(input, graph);
    read_any(source, {}, input, matcher);
    return matcher.finish();
  } catch (const std::bad_alloc&) {
    input.fail("the coloring does not fit in the memory that this process may use");
  }
}

}  // namespace chromesh::topology
