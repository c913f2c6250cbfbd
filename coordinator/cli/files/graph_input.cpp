#include "chromesh/coordinator/cli/files/graph_input.hpp"

#include <fmt/format.h>

#include "chromesh/coordinator/cli/files/terminal.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/topology/verifier.hpp"

namespace chromesh::cli {
namespace {

std::vector<std::string> parse_columns(std::string_view text) {
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos || comma != text.rfind(',')) {
    throw InputError("expected two columns, as in from,to or 2,3");
  }
  return {std::string(trim(text.substr(0, comma))), std::string(trim(text.substr(comma + 1)))};
}

char parse_delimiter(const std::string& text) {
  if (text == "tab" || text == "\\t") return '\t';
  if (text == "space") return ' ';
  if (text.size() == 1 && text != "\"" && (text[0] & 0x80) == 0) return text[0];
  throw InputError("expected one character other than a quote, or 'tab' or 'space'");
}

}  // namespace

void GraphInput::add_options(std::vector<Option>& options) {
  topology::ReadOptions& read = read_options_;
  options.push_back(
      path_option("GRAPH", "The graph's file, gzipped or not; - for standard input", path_));
  options.push_back(
      {"--format", "FORMAT", "The graph's format, if its name and content mislead",
       [&read](const std::string& name) { read.format = topology::format_named(name); },
       topology::names_of(topology::all_formats())});
  options.push_back({"--strict", "",
                     "Refuse self-loops, repeated edges and undeclared vertices instead of warning",
                     [&read](const std::string&) { read.strict = true; }});
  options.push_back({"--names", "ATTRIBUTE",
                     "Name the vertices by this attribute, such as label, and not by their ids",
                     [&read](const std::string& name) {
                       if (trim(name).empty())
                         throw InputError("expected the name of an attribute, such as label");
                       read.names = name;
                     }});
  options.push_back({"--columns", "A,B", "A table's two columns of ends, by heading or number",
                     [&read](const std::string& text) { read.columns = parse_columns(text); }});
  options.push_back({"--delimiter", "CHAR",
                     "The separator in a table or adjacency list: a character, tab or space",
                     [&read](const std::string& text) { read.delimiter = parse_delimiter(text); }});
  options.push_back({"--header",
                     "ANSWER",
                     "Whether a table starts with a header",
                     [&read](const std::string& answer) { read.header = answer == "yes"; },
                     {"yes", "no"}});
  options.push_back({"--encoding", "NAME", "The graph's encoding, if not Unicode or Windows-1252",
                     [&read](const std::string& name) { read.encoding = name; }});
}

topology::GraphFile GraphInput::load_file() const {
  topology::GraphFile file = topology::read_graph({path_}, read_options_);
  for (const std::string& warning : file.warnings) print_warning(warning);
  return file;
}

void InitialInput::add_options(std::vector<Option>& options) {
  options.push_back(path_option(
      "--initial", "Start from this coloring, which may be partial or of an older graph", path_));
}

topology::Coloring InitialInput::load(const topology::Graph& graph,
                                      std::optional<std::uint64_t> colors) const {
  if (!given()) return topology::Coloring(graph.edges.size(), topology::uncolored);
  topology::ColoringFile file = topology::read_coloring({path_}, graph);
  for (const std::string& warning : file.warnings) print_warning(warning);
  if (file.foreign_rows > 0) {
    print_warning(fmt::format("{}: dropped {} for edges that the graph does not have, first {}",
                              file_and_line(path_, file.first_foreign_line),
                              count_of(file.foreign_rows, "row"), file.first_foreign_row));
  }

  const std::uint32_t max_degree = graph.max_degree();
  const std::uint64_t palette = colors.value_or(max_degree + 1);
  std::uint64_t too_high = 0;
  std::size_t first = 0;
  for (std::size_t e = 0; e < graph.edges.size(); ++e) {
    if (file.coloring[e] == topology::uncolored || file.coloring[e] < palette) continue;
    file.coloring[e] = topology::uncolored;
    if (too_high++ == 0) first = e;
  }
  if (too_high > 0) {
    const std::string limit = colors ? fmt::format("outside the palette of {}", palette)
                                     : fmt::format("above the maximum degree {}", max_degree);
    print_warning(fmt::format("{}: dropped {} {}, first on {}",
                              file_and_line(path_, file.lines[first]), count_of(too_high, "color"),
                              limit, topology::describe_edge(graph, first)));
  }

  const topology::Verdict verdict = topology::verify(graph, file.coloring, palette);
  if (!verdict.proper()) {
    throw InputError(fmt::format("{}: the initial coloring is not proper: {} ({} in all)",
                                 file_and_line(path_, file.lines[verdict.problem_edges[0]]),
                                 verdict.problems[0], count_of(verdict.conflicts, "conflict")));
  }
  return std::move(file.coloring);
}

}  // namespace chromesh::cli
