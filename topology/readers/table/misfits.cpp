#include "chromesh/topology/readers/table/misfits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/readers/table/punctuation.hpp"

namespace chromesh::topology {
namespace {

/// How many more brackets the cell opens than it closes.
std::ptrdiff_t open_brackets(std::string_view cell) {
  const auto count = [&](std::string_view signs) {
    return std::ranges::count_if(cell,
                                 [&](char c) { return signs.find(c) != std::string_view::npos; });
  };
  return count("([{<") - count(")]}>");
}

bool is_bracketed_list(std::string_view cell) {
  return cell.find_first_of("([{") == 0 && cell.find(',') != std::string_view::npos;
}

bool is_signs(std::string_view cell) {
  return !cell.empty() && cell.find_first_not_of("=<>|:;,*/\\&!") == std::string_view::npos;
}

class MisfitFinder {
 public:
  MisfitFinder(const TextInput& input, Rows sample, const Layout& layout)
      : input_(input),
        sample_(sample),
        ends_{layout.source, layout.target},
        wanted_(layout.wanted) {}

  void check() const {
    check_syntax();
    check_brackets();
    check_tags();
    check_shared_names();
    check_fractions();
  }

 private:
  std::string_view source(const Row& row) const { return row.cell(ends_.source); }
  std::string_view target(const Row& row) const { return row.cell(ends_.target); }

  template <class Test>
  void refuse_throughout(Test test, std::string_view cause) const {
    const auto unquoted = [&](const Row& row) { return !row.quoted && test(row); };
    if (holds_throughout(sample_, unquoted)) refuse_any(test, cause);
  }

  template <class Test>
  void refuse_any(Test test, std::string_view cause) const {
    for (const Row& row : sample_) {
      if (!row.quoted && test(row))
        input_.fail_at(row.line, fmt::format("{} is no edge: {}", listed(row), cause));
    }
  }

  void check_syntax() const {
    constexpr std::string_view other_format =
        "this looks like another format of lines; write each edge as its two names and nothing "
        "else, with quotes around a name that has blanks or signs in it";
    refuse_throughout(
        [&](const Row& row) {
          const std::size_t colon = source(row).find(": ");
          return colon != std::string_view::npos && source(row).find(' ') > colon &&
                 target(row).find(": ") == std::string_view::npos &&
                 !is_figure(source(row).substr(colon + 2)) == !is_figure(target(row));
        },
        "this looks like a vertex and its neighbors; pass --format adjlist");
    refuse_throughout(
        [&](const Row& row) {
          const bool late_connector =
              row.cells.size() > 3 &&
              std::any_of(row.cells.begin() + 2, row.cells.end() - 1, [](const std::string& cell) {
                return cell != ":" && is_connector(cell);
              });
          const bool weighted_pair =
              source(row).find(" - ") != std::string_view::npos && is_figure(target(row));
          return has_arrow(source(row)) || has_arrow(target(row)) || late_connector ||
                 weighted_pair;
        },
        other_format);
    if (sample_.size() > 1) {
      refuse_throughout(
          [&](const Row& row) { return row.cells.size() > 2 && is_signs(target(row)); },
          other_format);
    }
    refuse_any([&](const Row& row) { return target(row) == "{}" || target(row).starts_with("{'"); },
               "attributes stand where a name should, as in networkx's multiline adjacency lists; "
               "save the graph with write_edgelist");
  }

  void check_brackets() const {
    constexpr std::string_view cause =
        "brackets enclose the ends, with other text beside them; keep only the pairs, one to a "
        "line, or put quotes around names that have brackets";
    const auto straddles = [&](const Row& row) {
      return (open_brackets(source(row)) > 0 || open_brackets(target(row)) > 0) &&
             std::ranges::any_of(row.cells,
                                 [](const std::string& cell) { return open_brackets(cell) < 0; });
    };
    refuse_throughout(straddles, cause);
    refuse_any(
        [&](const Row& row) {
          return straddles(row) && source(row).find_first_of("([{") != std::string_view::npos;
        },
        cause);
    refuse_throughout(
        [&](const Row& row) {
          return (is_bracketed_list(source(row)) && is_figure(target(row))) ||
                 (is_figure(source(row)) && is_bracketed_list(target(row)));
        },
        cause);
    refuse_throughout(
        [&](const Row& row) {
          return row.cells.size() > 2 && row.cells[2].starts_with(row.cells[0].substr(0, 1)) &&
                 std::ranges::all_of(row.cells, is_bracketed_list);
        },
        "write one pair to a line, or pass --format adjlist if each is the name of a vertex");
  }

  /// Lines that start with what they are, as "e 1 2" and "node a" do.
  void check_tags() const {
    std::set<std::string> tags;
    bool has_edge = false;
    for (const Row& row : sample_) {
      const std::string tag = lowercase(source(row));
      if (!is_one_of(tag, "a c e f l n p t v arc edge link node vertex")) return;
      if (tag != "c") tags.insert(tag);
      const std::string_view third = row.cell(ends_.target + 1);
      const bool numbers = is_figure(target(row)) && is_figure(third);
      // A vertex may be called a or e, so these need the very shape that DIMACS gives them.
      has_edge = has_edge || (is_one_of(tag, "e l") && numbers) ||
                 (tag == "a" && numbers && row.cells.size() == ends_.target + 3) ||
                 (is_one_of(tag, "arc edge link") && !third.empty() &&
                  is_figure(target(row)) == is_figure(third));
    }
    if (!has_edge) return;
    input_.fail_at(sample_[0].line,
                   fmt::format("each line starts with its kind, such as {}, and not with a vertex; "
                               "{}pass --columns {},{}",
                               quote(source(sample_[0])),
                               tags.size() > 1 ? "keep only the lines of edges, and " : "",
                               ends_.source + 2, ends_.source + 3));
  }

  std::set<std::string_view> names_in(std::size_t column) const {
    std::set<std::string_view> names;
    for (const Row& row : sample_) names.insert(row.cell(column));
    names.erase("");
    return names;
  }

  bool share_names(std::size_t left, std::size_t right) const {
    const std::set<std::string_view> names = names_in(left);
    return std::ranges::any_of(sample_,
                               [&](const Row& row) { return names.contains(row.cell(right)); });
  }

  /// In "a links b" and "a eth0 b eth1", the names that come again show which columns are the ends.
  void check_shared_names() const {
    if (sample_.size() < 2 || share_names(ends_.source, ends_.target)) return;
    const bool one_verb =
        names_in(ends_.target).size() == 1 && !is_numeric_column(sample_, ends_.target);
    const std::size_t third = ends_.target + 1;
    for (const EndColumns other :
         {EndColumns{ends_.source, third}, {ends_.target, third}, {ends_.source, third + 1}}) {
      const auto filled = [&](const Row& row) { return !row.cell(other.target).empty(); };
      if (!std::ranges::all_of(sample_, filled)) return;
      if (wanted_.contains(other.target)) continue;
      // Numbers meet by chance, and so prove nothing beside a column that could be an end.
      if (is_numeric_column(sample_, other.target) && (!one_verb || other.target != third))
        continue;
      const bool star = one_verb && other.source == ends_.source &&
                        names_in(ends_.source).size() == 1 && names_in(third).size() > 1;
      if (!star && !share_names(other.source, other.target)) continue;
      input_.fail_at(
          sample_[0].line,
          fmt::format("columns {0} and {1} look like the ends, and not the first two; pass "
                      "--columns {0},{1} if they are, or else name the right ones",
                      other.source + 1, other.target + 1));
    }
  }

  void check_fractions() const {
    const auto is_fraction = [](std::string_view cell) {
      const auto number = parse_number(cell);
      return number && (*number != std::floor(*number) || cell.find('.') != std::string_view::npos);
    };
    if (sample_.size() < 2 || std::ranges::any_of(names_in(ends_.source), is_fraction) ||
        !is_numeric_column(sample_, ends_.target))
      return;
    refuse_throughout([&](const Row& row) { return is_fraction(target(row)); },
                      "fractions stand where the second end should, as in a list of vertices with "
                      "their values; pass --columns 1,2 only if they are names");
  }

  const TextInput& input_;
  Rows sample_;
  EndColumns ends_;
  const WantedColumns& wanted_;
};

}  // namespace

void refuse_misfits(const TextInput& input, Rows sample, const Layout& layout) {
  MisfitFinder(input, sample, layout).check();
}

}  // namespace chromesh::topology
