// JSON, YAML and GML as trees of values, built so that the long lists need not be held.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "chromesh/topology/readers/readers.hpp"

namespace chromesh::topology {

struct Value {
  enum class Kind { null, number, text, list, map };

  Kind kind = Kind::null;
  Line line = 0;
  /// A scalar as it was written.
  std::string text = {};
  /// Its key in the map that holds it.
  std::string key = {};
  std::vector<Value> items = {};

  bool is_scalar() const { return kind == Kind::number || kind == Kind::text; }
  /// Whether its key is one of the space-separated `keys`, in whatever letter case.
  bool is_under(std::string_view keys) const;
  /// The item under the first of the space-separated `keys` that the map has.
  const Value* find(std::string_view keys) const;
};

class DocumentBuilder {
 public:
  /// Sees each value once it is complete, with the open ones around it from the root down.
  /// Returns true if it has dealt with the value, which is then dropped from the tree.
  using Visitor = std::function<bool(std::span<const Value> around, const Value& value)>;

  DocumentBuilder(const TextInput& input, Visitor visit)
      : input_(input), visit_(std::move(visit)) {}

  /// Whether the next thing must be a key.
  bool awaits_key() const;
  /// The value that follows counts as standing on the key's line.
  void key(std::string text, Line line);
  void scalar(Value::Kind kind, Line line, std::string text);
  void open(Value::Kind kind, Line line);
  void close();
  /// YAML's `<<`: the innermost map gains the keys that it lacks from the maps under that key.
  void merge_keys();

  std::size_t depth() const { return open_.size(); }
  /// What is left of the document, once it is complete.
  const Value& root() const { return root_; }

 private:
  Value begin(Value::Kind kind, Line line, std::string text);
  void complete(Value value, std::size_t held_before);

  const TextInput& input_;
  Visitor visit_;
  std::vector<Value> open_;
  /// For each open value, how many were held when it began.
  std::vector<std::size_t> held_before_;
  std::size_t held_ = 0;
  std::optional<std::string> key_;
  Line key_line_ = 0;
  Value root_;
};

/// The text of a scalar that names a vertex. `what` says in an error what was expected of `value`.
std::string_view name_in(const TextInput& input, const Value& value, std::string_view what);

/// What a map says of a vertex.
VertexFacts facts_in(const Value& vertex, const WantedFacts& wanted);

/// Refuses a section that is there, and is neither a list nor empty.
void require_list(const TextInput& input, const Value* section);

/// The edge in [a, b, ...], or in a map with `source` and `target` or their usual synonyms.
EdgeRecord edge_in(const TextInput& input, const Value& edge);

/// What the picker wants of an edge: of its scalars beside the ends, and of maps such as `data` and
/// `vars` within it. A list's third item is a weight, or a map. Nothing if `picker` is null.
EdgeFacts edge_facts_in(const Value& edge, AttributePicker* picker);

/// Hands the sink the edge with the attributes that it wants. `edge` was found in `value`.
void pass_edge(Sink& sink, EdgeRecord edge, const Value& value);

}  // namespace chromesh::topology
