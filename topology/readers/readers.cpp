#include "chromesh/topology/readers/readers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/limits.hpp"

namespace chromesh::topology {

bool is_table(Format format) {
  return format == Format::edgelist || format == Format::csv || format == Format::tsv;
}

Format read_any(const Source& source, const ReadOptions& options, TextInput& input, Sink& sink) {
  if (input.head().empty()) input.fail_at(0, "the file is empty");
  const Format format = options.format ? *options.format : detect_format(source.path, input.head());
  const bool table = is_table(format);
  if (!table && (!options.columns.empty() || options.header ||
                 (options.delimiter && format != Format::adjlist))) {
    input.fail_at(0, fmt::format("--columns, --delimiter and --header are for edge lists, CSV and "
                                 "TSV, and --delimiter also for adjacency lists, but this file is "
                                 "read as {}; see --format",
                                 name_of(format)));
  }
  if (sink.wants_colors() && !table && format != Format::json && format != Format::graphml &&
      format != Format::dot && format != Format::gml) {
    input.fail_at(
        0, fmt::format("a coloring is needed here, and a {} file has no colors", name_of(format)));
  }
  switch (format) {
    case Format::edgelist:
    case Format::csv:
    case Format::tsv:
      read_table(input, sink, format, options);
      break;
    case Format::adjlist:
      read_adjlist(input, sink, options.delimiter);
      break;
    case Format::graphml:
      read_graphml(input, sink);
      break;
    case Format::gml:
      read_gml(input, sink);
      break;
    case Format::dot:
      read_dot(input, sink);
      break;
    case Format::dimacs:
    case Format::pace:
      read_dimacs(input, sink);
      break;
    case Format::metis:
      read_metis(input, sink);
      break;
    case Format::mtx:
      read_matrix_market(input, sink);
      break;
    case Format::graph6:
    case Format::sparse6:
      read_graph6(input, sink);
      break;
    case Format::json:
      read_json(input, sink);
      break;
    case Format::yaml:
    case Format::containerlab:
      return read_yaml(input, sink);
  }
  return format;
}

void check_version(const TextInput& input, Line line, std::string_view version) {
  const auto number = parse_number(trim(version));
  if (number && *number >= 1 && *number <= format_version) return;
  if (!number) input.fail_at(line, fmt::format("{} is no version number", quote(version)));
  input.fail_at(line, fmt::format("the file is in version {} of its format, and this chromesh "
                                  "reads up to version {}",
                                  quote(version), format_version));
}

bool has_control_character(std::string_view text) {
  while (!text.empty()) {
    const std::string_view c = text.substr(0, std::max<std::size_t>(utf8_sequence_bytes(text), 1));
    const bool control = c < " " ? c != "\t" && c != "\n" : c >= "\x7f" && c < "\u00a0";
    if (control || c == "\xef\xbf\xbe" || c == "\xef\xbf\xbf") return true;
    text.remove_prefix(c.size());
  }
  return false;
}

void check_name(const TextInput& input, Line line, std::string_view name) {
  if (name.empty()) input.fail_at(line, "a vertex has an empty name");
  if (name.size() > limits::name_bytes) {
    input.fail_at(line, fmt::format("the name {} is longer than the limit of {} bytes", quote(name),
                                    limits::name_bytes));
  }
  if (has_control_character(name)) {
    input.fail_at(line, fmt::format("the name {} has a control character", quote(name)));
  }
}

void check_vertex_count(const TextInput& input, std::uint64_t count) {
  if (count <= limits::vertices) return;
  input.fail(fmt::format("more vertices than the limit of {}", limits::vertices));
}

void check_edge_count(const TextInput& input, std::uint64_t count) {
  if (count <= limits::edges) return;
  input.fail(fmt::format("more edges than the limit of {}", limits::edges));
}

void check_nesting(const TextInput& input, Line line, std::size_t depth) {
  if (depth <= limits::nesting) return;
  input.fail_at(line, fmt::format("nested deeper than the limit of {}", limits::nesting));
}

bool is_color_key(std::string_view key) { return is_one_of(key, "color colour slot"); }

bool is_same_value(std::string_view left, std::string_view right) {
  if (left == right) return true;
  const auto number = parse_number(left);
  return number && number == parse_number(right);
}

std::string conflict_warning(std::string_view edge, std::string_view attribute,
                             std::string_view kept, std::string_view other, std::uint64_t count) {
  return fmt::format("{} comes again with another {}: kept {} and ignored {}{}", edge,
                     quote(attribute), quote(kept), quote(other),
                     count > 1 ? ", and likewise for " + count_of(count - 1, "more repeat") : "");
}

void VertexFacts::offer(const WantedFacts& wanted, std::string_view key, std::string_view text) {
  constexpr std::size_t longest_list = 200;
  const std::string name = lowercase(trim(key));
  const auto is = [&](std::string_view attribute, const std::string& so_far) {
    return !attribute.empty() &&
           (key == attribute || (so_far.empty() && name == lowercase(attribute)));
  };
  if (is(wanted.value, value) && !trim(text).empty()) value = trim(text);
  if (wanted.name.empty() ? name == "label" || (name == "name" && label.empty())
                          : is(wanted.name, label)) {
    if (!trim(text).empty()) label = text;
  } else if (!(wanted.name.empty() && wanted.value.empty()) && other_keys.size() < longest_list) {
    other_keys += (other_keys.empty() ? "" : ", ") + quote(key);
  }
}

void PositionParts::offer(std::string_view key, std::string_view value) {
  const std::string name = lowercase(key);
  if (name == "x") {
    x_ = parse_number(trim(value));
  } else if (name == "y") {
    y_ = parse_number(trim(value));
  } else if (is_one_of(name, "longitude lon lng")) {
    longitude_ = parse_number(trim(value));
  } else if (is_one_of(name, "latitude lat")) {
    latitude_ = parse_number(trim(value));
  }
}

std::optional<Position> PositionParts::position() const {
  if (longitude_ && latitude_) {
    return Position{*longitude_, *latitude_,
                    std::abs(*longitude_) <= 180 && std::abs(*latitude_) <= 90};
  }
  if (x_ && y_) return Position{*x_, *y_};
  return std::nullopt;
}

}  // namespace chromesh::topology
