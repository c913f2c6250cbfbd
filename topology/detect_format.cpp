#include <fmt/format.h>

#include <algorithm>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/foreign_formats.hpp"
#include "chromesh/topology/format.hpp"
#include "chromesh/topology/graph.hpp"
#include "chromesh/topology/readers/readers.hpp"

namespace chromesh::topology {
namespace {

/// From the first thing that is no comment in any of the formats.
std::string_view past_comments(std::string_view text) {
  for (;;) {
    text = trim(text);
    if (text.starts_with("/*") && text.find("*/") != std::string_view::npos) {
      text.remove_prefix(text.find("*/") + 2);
    } else if (text.starts_with('#') || text.starts_with('%') || text.starts_with("//")) {
      take_line(text);
    } else {
      return text;
    }
  }
}

bool skip_prefix(std::string_view& text, std::string_view prefix) {
  if (lowercase(text.substr(0, prefix.size())) != prefix) return false;
  text = past_comments(text.substr(prefix.size()));
  return true;
}

bool is_dot(std::string_view text) {
  skip_prefix(text, "strict");
  if (!skip_prefix(text, "graph") && !skip_prefix(text, "digraph")) return false;
  if (text.starts_with('"')) {
    text.remove_prefix(std::min(text.find('"', 1), text.size() - 1) + 1);
  } else {
    text.remove_prefix(std::min(text.find_first_of(" \t\n{"), text.size()));
  }
  return past_comments(text).starts_with('{');
}

bool is_gml(std::string_view text) {
  while (is_one_of(lowercase(text.substr(0, 7)), "creator version")) {
    take_line(text);
    text = past_comments(text);
  }
  return skip_prefix(text, "graph") && text.starts_with('[');
}

std::optional<Format> problem_format(std::string_view text) {
  while (!text.empty()) {
    std::string_view line = take_line(text);
    const std::string first = lowercase(take_word(line));
    if (first.empty() || first == "c" || first[0] == '#' || first[0] == '%') continue;
    const std::string problem = lowercase(take_word(line));
    if (first != "p" || parse_number(problem) || !parse_count(take_word(line)) ||
        !parse_count(take_word(line)))
      break;
    return is_one_of(problem, "edge edges col sp max min") ? Format::dimacs : Format::pace;
  }
  return std::nullopt;
}

bool is_yaml(std::string_view text) {
  const std::string_view first_word = text.substr(0, text.find_first_of(" \t\r\n"));
  if (first_word == "---") return true;
  if (!first_word.ends_with(':')) return false;
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    if (is_one_of(line.substr(0, line.find_first_of(" \t\r[{")), "edges: topology:")) return true;
  }
  return is_one_of(first_word, "vertices: version:");
}

bool is_json(std::string_view text) {
  if (skip_prefix(text, "{")) return text.starts_with('"') || text.starts_with('}');
  if (!skip_prefix(text, "[")) return false;
  // Python prints a list of lists with other quotes, and numpy without commas.
  const std::string_view first = text.substr(0, text.find(']'));
  const bool printed =
      first.find('\'') < first.find('"') || first.find_first_of(",\"") == std::string_view::npos;
  return text.starts_with('{') || (text.starts_with('[') && !printed);
}

/// A single word of the characters that graph6 uses, and for graph6 of the length that it states.
std::optional<Format> packed_format(std::string_view text) {
  std::string_view line = trim(take_line(text));
  const bool sparse = skip_prefix(line, ":");
  if (line.empty() || !std::ranges::all_of(line, [](char c) { return c >= '?' && c <= '~'; })) {
    return std::nullopt;
  }
  if (sparse) return Format::sparse6;
  const auto vertices = static_cast<std::size_t>(line[0] - '?');
  const bool fits = line[0] == '~' || line.size() == 1 + (vertices * (vertices - 1) / 2 + 5) / 6;
  // A title may be one such word, but then the next line is not.
  const bool alone = take_line(text).find_first_of(" \t,;") == std::string_view::npos;
  return fits && alone ? std::optional(Format::graph6) : std::nullopt;
}

std::optional<Format> unmistakable_format(std::string_view head) {
  const std::string start = lowercase(trim(head).substr(0, 20));
  if (start.starts_with("%%matrixmarket") || start.starts_with("%matrixmarket")) return Format::mtx;
  if (start.starts_with(">>graph6<<")) return Format::graph6;
  if (start.starts_with(">>sparse6<<")) return Format::sparse6;
  for (const std::string_view tag : {"<?xml", "<graphml", "<!--", "<!doctype", "<gexf"}) {
    if (start.starts_with(tag)) return Format::graphml;
  }
  const std::string_view text = past_comments(head);
  if (is_dot(text)) return Format::dot;
  if (is_gml(text)) return Format::gml;
  return problem_format(head);
}

void refuse_foreign(std::string_view path, std::optional<Format> by_name, std::string_view text) {
  const bool by_lines = !by_name || is_one_of(name_of(*by_name), "edgelist csv tsv adjlist");
  const auto foreign = by_lines ? foreign_format(extension_of(path), text) : std::nullopt;
  if (!foreign) return;
  throw InputError(
      fmt::format("{}: this looks like {}, which is not read; convert it to GraphML, or to a list "
                  "with the two ends of an edge on each line",
                  path == "-" ? "standard input" : printable(path), *foreign));
}

}  // namespace

Format detect_format(std::string_view path, std::string_view head) {
  if (extension_of(path) == "gz") path.remove_suffix(3);
  const std::optional<Format> by_name = format_of_extension(extension_of(path));
  if (const auto format = unmistakable_format(head)) return *format;
  const std::string_view text = past_comments(head);
  refuse_foreign(path, by_name, text);
  if (by_name && *by_name != Format::edgelist) return *by_name;
  if (is_json(text)) return Format::json;
  if (is_yaml(text)) return Format::yaml;
  if (looks_like_metis(head)) return Format::metis;
  return packed_format(text).value_or(Format::edgelist);
}

}  // namespace chromesh::topology
