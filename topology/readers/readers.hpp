// One reader per format. Each streams what it finds into a sink, which builds a graph or matches a
// coloring to one.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "chromesh/topology/input/text_input.hpp"
#include "chromesh/topology/read.hpp"
#include "chromesh/topology/readers/edge_facts.hpp"

namespace chromesh::topology {

class HostList;

struct EdgeRecord {
  Line line = 0;
  std::string_view source;
  std::string_view target;
  /// As written; empty if the edge has none.
  std::string_view color = {};
  /// What the sink's picker took from its attributes.
  std::span<const EdgeFact> facts = {};
};

/// Attributes of vertices, each perhaps empty.
struct WantedFacts {
  /// To name them by.
  std::string_view name = {};
  std::string_view value = {};
};

/// What a file says of a vertex beside its name.
struct VertexFacts {
  std::optional<Position> position = {};
  /// The attribute that is wanted as its name; if none is, `label` or else `name`.
  std::string label = {};
  /// If one is wanted, some of the others, for a message.
  std::string other_keys = {};
  std::string value = {};

  void offer(const WantedFacts& wanted, std::string_view key, std::string_view text);
};

/// Takes names as they are written, and trims and checks them itself.
class Sink {
 public:
  virtual ~Sink() = default;

  virtual bool wants_colors() const = 0;
  virtual WantedFacts wanted_facts() const { return {}; }
  /// Null if it wants no attributes of edges.
  virtual AttributePicker* attribute_picker() { return nullptr; }
  /// For formats that list each vertex once, apart from the edges.
  virtual void declare(Line line, std::string_view name, const VertexFacts& facts) = 0;
  /// For formats in which any mention makes a vertex.
  virtual void mention(Line line, std::string_view name, const VertexFacts& facts) = 0;
  virtual void edge(const EdgeRecord& edge) = 0;
  /// Null if it has no use for a topology's hosts.
  virtual HostList* hosts() { return nullptr; }
};

/// Whether it is an edge list, CSV or TSV.
bool is_table(Format format);
void read_table(TextInput& input, Sink& sink, Format format, const ReadOptions& options);
void read_adjlist(TextInput& input, Sink& sink, std::optional<char> delimiter);
/// Also PACE, which differs only in leaving out the `e`.
void read_dimacs(TextInput& input, Sink& sink);
void read_metis(TextInput& input, Sink& sink);
/// Whether the lines in `head` list each other as neighbors, and are not all pairs.
bool looks_like_metis(std::string_view head);
void read_matrix_market(TextInput& input, Sink& sink);
/// Also sparse6.
void read_graph6(TextInput& input, Sink& sink);
void read_graphml(TextInput& input, Sink& sink);
void read_gml(TextInput& input, Sink& sink);
void read_dot(TextInput& input, Sink& sink);
void read_json(TextInput& input, Sink& sink);
/// Our own topologies and containerlab's. Returns which of the two it was.
Format read_yaml(TextInput& input, Sink& sink);

/// Hands `input` to the reader of the format that `options` name, or else of the detected one.
Format read_any(const Source& source, const ReadOptions& options, TextInput& input, Sink& sink);

/// Refuses a file that a later release wrote in a later version of its format.
void check_version(const TextInput& input, Line line, std::string_view version);
/// Tab and newline do not count.
bool has_control_character(std::string_view text);
/// A name must be one that every output can hold, and that a terminal will merely show.
void check_name(const TextInput& input, Line line, std::string_view name);
/// Refuses `count` vertices, or edges, if that is past the limit.
void check_vertex_count(const TextInput& input, std::uint64_t count);
void check_edge_count(const TextInput& input, std::uint64_t count);
void check_nesting(const TextInput& input, Line line, std::size_t depth);

/// Whether an attribute of this name, in lower case, holds an edge's color number.
bool is_color_key(std::string_view key);

/// Whether two values of an attribute are the same text, or the same number.
bool is_same_value(std::string_view left, std::string_view right);
/// For the first of `count` times that an edge comes again with another value.
std::string conflict_warning(std::string_view edge, std::string_view attribute,
                             std::string_view kept, std::string_view other, std::uint64_t count);

/// Gathers a vertex's position from attributes by their usual names: x and y, or longitude and
/// latitude, which win and are geographic if they are within range.
class PositionParts {
 public:
  void offer(std::string_view key, std::string_view value);
  std::optional<Position> position() const;

 private:
  std::optional<double> x_, y_, longitude_, latitude_;
};

}  // namespace chromesh::topology
