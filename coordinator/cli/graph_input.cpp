#include "chromesh/coordinator/cli/graph_input.hpp"

#include "chromesh/coordinator/cli/terminal.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::cli {
namespace {

std::vector<std::string> parse_columns(std::string_view text) {
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos || comma != text.rfind(',')) {
    throw InputError("expected two columns, as in from,to or 2,3");
  }
  return {std::string(trim(text.substr(0, comma))), std::string(trim(text.substr(comma + 1)))};
}

std::string parse_attribute(const std::string& name) {
  if (trim(name).empty()) throw InputError("expected the name of an attribute, such as label");
  return name;
}

char parse_delimiter(const std::string& text) {
  if (text == "tab" || text == "\\t") return '\t';
  if (text == "space") return ' ';
  if (text.size() == 1 && text != "\"" && (text[0] & 0x80) == 0) return text[0];
  throw InputError("expected one character other than a quote, or 'tab' or 'space'");
}

}  // namespace

std::vector<Option> GraphInput::options() {
  topology::ReadOptions& read = read_options_;
  Option format =
      parsed_option("--format", "FORMAT", "The graph's format, if its name and content mislead",
                    read.format, topology::format_named);
  format.choices = topology::names_of(topology::all_formats());
  Option header =
      parsed_option("--header", "ANSWER", "Whether a table starts with a header", read.header,
                    [](const std::string& answer) { return answer == "yes"; });
  header.choices = {"yes", "no"};
  return {
      path_option("GRAPH", "The graph's file, gzipped or not; - for standard input", path_),
      format,
      flag_option("--strict",
                  "Refuse self-loops, repeated edges and undeclared vertices instead of warning",
                  read.strict),
      parsed_option("--names", "ATTRIBUTE",
                    "Name the vertices by this attribute, such as label, and not by their ids",
                    read.names, parse_attribute),
      parsed_option("--columns", "A,B", "A table's two columns of ends, by heading or number",
                    read.columns, parse_columns),
      parsed_option("--delimiter", "CHAR",
                    "The separator in a table or adjacency list: a character, tab or space",
                    read.delimiter, parse_delimiter),
      header,
      text_option("--encoding", "NAME", "The graph's encoding, if not Unicode or Windows-1252",
                  read.encoding)};
}

topology::GraphFile GraphInput::load_file() const {
  topology::GraphFile file = topology::read_graph({path_}, read_options_);
  for (const std::string& warning : file.warnings) print_warning(warning);
  return file;
}

}  // namespace chromesh::cli
