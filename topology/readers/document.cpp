#include "chromesh/topology/readers/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/limits.hpp"

namespace chromesh::topology {
namespace {

constexpr std::string_view source_keys = "source from src";
constexpr std::string_view target_keys = "target to dst";

std::optional<Position> position_in(const Value& vertex) {
  PositionParts parts;
  for (const Value& item : vertex.items) {
    if (item.items.empty() || !item.is_under("data attributes labels")) continue;
    for (const Value& inner : item.items) parts.offer(inner.key, inner.text);
  }
  for (const Value& item : vertex.items) {
    if (item.is_scalar()) {
      parts.offer(item.key, item.text);
    } else if (item.items.size() >= 2 && item.is_under("pos position graphics")) {
      const bool pair = item.kind == Value::Kind::list;
      for (std::size_t i = 0; i < (pair ? 2 : item.items.size()); ++i) {
        parts.offer(pair ? std::string_view("xy").substr(i, 1) : item.items[i].key,
                    item.items[i].text);
      }
    }
  }
  return parts.position();
}

}  // namespace

bool Value::is_under(std::string_view keys) const { return is_one_of(lowercase(trim(key)), keys); }

const Value* Value::find(std::string_view keys) const {
  while (!keys.empty()) {
    const std::string_view wanted = take_word(keys);
    for (const Value& item : items) {
      if (item.key.size() >= wanted.size() && item.is_under(wanted)) return &item;
    }
  }
  return nullptr;
}

bool DocumentBuilder::awaits_key() const {
  return !key_ && !open_.empty() && open_.back().kind == Value::Kind::map;
}

void DocumentBuilder::key(std::string text, Line line) {
  key_ = std::move(text);
  key_line_ = line;
}

Value DocumentBuilder::begin(Value::Kind kind, Line line, std::string text) {
  if (!key_) return {kind, line, std::move(text)};
  return {kind, key_line_, std::move(text), *std::exchange(key_, {})};
}

void DocumentBuilder::scalar(Value::Kind kind, Line line, std::string text) {
  complete(begin(kind, line, std::move(text)), held_);
}

void DocumentBuilder::open(Value::Kind kind, Line line) {
  check_nesting(input_, line, open_.size() + 1);
  open_.push_back(begin(kind, line, ""));
  open_.back().items.reserve(2);
  held_before_.push_back(held_);
}

void DocumentBuilder::close() {
  Value value = std::move(open_.back());
  const std::size_t held_before = held_before_.back();
  open_.pop_back();
  held_before_.pop_back();
  complete(std::move(value), held_before);
}

void DocumentBuilder::merge_keys() {
  const auto is_map = [](const Value& value) { return value.kind == Value::Kind::map; };
  const auto is_merge = [&](const Value& item) {
    return item.key == "<<" && (is_map(item) || (item.kind == Value::Kind::list &&
                                                 std::ranges::all_of(item.items, is_map)));
  };
  std::vector<Value>& items = open_.back().items;
  if (std::ranges::none_of(items, is_merge)) return;
  std::vector<Value> sources;
  std::set<std::string> keys;
  for (Value& item : std::exchange(items, {})) {
    if (!is_merge(item)) {
      keys.insert(item.key);
      items.push_back(std::move(item));
    } else if (is_map(item)) {
      sources.push_back(std::move(item));
    } else {
      std::ranges::move(item.items, std::back_inserter(sources));
    }
  }
  for (Value& source : sources) {
    for (Value& item : source.items) {
      if (keys.insert(item.key).second) items.push_back(std::move(item));
    }
  }
}

void DocumentBuilder::complete(Value value, std::size_t held_before) {
  if (open_.empty()) {
    root_ = std::move(value);
  } else if (visit_(open_, value)) {
    held_ = held_before;
  } else if (++held_ <= limits::held_values) {
    open_.back().items.push_back(std::move(value));
  } else {
    input_.fail_at(value.line, fmt::format("more than the limit of {} values that are neither "
                                           "vertices nor edges",
                                           limits::held_values));
  }
}

std::string_view name_in(const TextInput& input, const Value& value, std::string_view what) {
  if (value.is_scalar()) return value.text;
  const std::string_view found = value.kind == Value::Kind::null   ? "nothing"
                                 : value.kind == Value::Kind::list ? "a list"
                                                                   : "a mapping";
  input.fail_at(value.line, fmt::format("expected {}, found {}", what, found));
}

VertexFacts facts_in(const Value& vertex, const WantedFacts& wanted) {
  VertexFacts facts{position_in(vertex)};
  const auto offer_scalars = [&](const Value& map) {
    for (const Value& item : map.items) {
      if (item.is_scalar() && map.kind == Value::Kind::map)
        facts.offer(wanted, item.key, item.text);
    }
  };
  offer_scalars(vertex);
  for (const Value& item : vertex.items) {
    if ((facts.label.empty() || (!wanted.value.empty() && facts.value.empty())) &&
        !item.items.empty() && item.is_under("data attributes labels"))
      offer_scalars(item);
  }
  return facts;
}

void require_list(const TextInput& input, const Value* section) {
  if (section == nullptr || section->kind == Value::Kind::list) return;
  if (section->kind == Value::Kind::null || lowercase(section->text) == "null") return;
  input.fail_at(section->line, fmt::format("expected a list under {}", quote(section->key)));
}

EdgeRecord edge_in(const TextInput& input, const Value& edge) {
  constexpr std::string_view what = "a vertex's name";
  if (edge.kind == Value::Kind::list && edge.items.size() >= 2) {
    return {edge.line, name_in(input, edge.items[0], what), name_in(input, edge.items[1], what)};
  }
  const auto end = [&](std::string_view keys) {
    const Value* value = edge.find(keys);
    if (value == nullptr) input.fail_at(edge.line, "an edge needs a source and a target");
    if (std::ranges::count(edge.items, value->key, &Value::key) > 1) {
      input.fail_at(edge.line, fmt::format("an edge has {} twice", quote(value->key)));
    }
    // D3 replaces an end with the vertex itself.
    const Value* id = value->find("id index");
    return name_in(input, id != nullptr ? *id : *value, what);
  };
  EdgeRecord record{edge.line, end(source_keys), end(target_keys)};
  if (const Value* color = edge.find("slot color colour")) record.color = color->text;
  return record;
}

EdgeFacts edge_facts_in(const Value& edge, AttributePicker* picker) {
  EdgeFacts facts;
  if (picker == nullptr) return facts;
  const bool list = edge.kind == Value::Kind::list;
  for (std::size_t i = list ? 2 : 0; i < edge.items.size(); ++i) {
    const Value& item = edge.items[i];
    if (list && item.is_scalar() && edge.items.size() == 3)
      picker->offer(facts, weight_key, item.text);
    if (item.kind != Value::Kind::map ||
        (!list && !item.is_under("data attributes metadata properties vars labels")))
      continue;
    for (const Value& inner : item.items) {
      if (inner.is_scalar()) picker->offer(facts, inner.key, inner.text);
    }
  }
  if (list) return facts;
  const Value* source = edge.find(source_keys);
  const Value* target = edge.find(target_keys);
  for (const Value& item : edge.items) {
    if (item.is_scalar() && &item != source && &item != target)
      picker->offer(facts, item.key, item.text);
  }
  return facts;
}

void pass_edge(Sink& sink, EdgeRecord edge, const Value& value) {
  const EdgeFacts facts = edge_facts_in(value, sink.attribute_picker());
  edge.facts = facts;
  sink.edge(edge);
}

}  // namespace chromesh::topology
