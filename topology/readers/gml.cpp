#include <fmt/format.h>

#include <array>
#include <charconv>
#include <utility>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/readers/document.hpp"

namespace chromesh::topology {
namespace {

/// What `&entity;` stands for; 0 if it is not one that writers of GML use.
char32_t entity_value(std::string_view entity) {
  constexpr std::array<std::pair<std::string_view, char32_t>, 5> named = {
      {{"amp", '&'}, {"quot", '"'}, {"lt", '<'}, {"gt", '>'}, {"apos", '\''}}};
  for (const auto& [name, character] : named) {
    if (entity == name) return character;
  }
  if (!entity.starts_with('#')) return 0;
  const bool hex = entity.starts_with("#x");
  const char* end = entity.data() + entity.size();
  std::uint32_t value = 0;
  const bool whole =
      std::from_chars(entity.data() + (hex ? 2 : 1), end, value, hex ? 16 : 10).ptr == end;
  return whole && value <= 0x10ffff ? value : 0;
}

std::string decode_entities(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::size_t end = text[0] == '&' ? text.substr(0, 12).find(';') : std::string_view::npos;
    if (const char32_t c =
            end == std::string_view::npos ? 0 : entity_value(text.substr(1, end - 1))) {
      append_utf8(result, c);
      text.remove_prefix(end + 1);
    } else {
      result += text[0];
      text.remove_prefix(1);
    }
  }
  return result;
}

class GmlReader {
 public:
  GmlReader(TextInput& input, Sink& sink)
      : input_(input),
        sink_(sink),
        document_(input, [this](auto around, const Value& value) { return visit(around, value); }) {
  }

  void read() {
    document_.open(Value::Kind::map, 1);
    while (const char first = next_token_start()) {
      if (document_.awaits_key()) {
        read_key(first);
      } else {
        read_value(first);
      }
    }
    if (document_.depth() > 1 || !document_.awaits_key()) {
      input_.fail("the file ends inside a list: a ] is missing");
    }
    if (graphs_ == 0) input_.fail_at(0, "the file has no 'graph [ ... ]'; see --format");
  }

 private:
  char next_token_start() {
    for (;;) {
      input_.begin_token();
      const char c = input_.get();
      if (c == '#') {
        while (input_.peek() != '\n' && input_.get() != '\0') continue;
      } else if (!is_blank(c)) {
        return c;
      }
    }
  }

  std::string rest_of_word(char first) {
    std::string word(1, first);
    for (char c = input_.peek(); c != '\0' && !is_blank(c) && c != '[' && c != ']' && c != '"';
         c = input_.peek()) {
      word += input_.get();
    }
    return word;
  }

  std::string rest_of_string() {
    const Line line = input_.line();
    std::string text;
    for (char c = input_.get(); c != '"'; c = input_.get()) {
      if (c == '\0') input_.fail_at(line, "a string is never closed");
      text += c;
    }
    return decode_entities(text);
  }

  void read_key(char first) {
    if (first == ']' && document_.depth() > 1) {
      document_.close();
      return;
    }
    std::string word = rest_of_word(first);
    if (!is_letter(first) && first != '_' && (first & 0x80) == 0) {
      input_.fail(fmt::format("expected a key, found {}", quote(word)));
    }
    document_.key(std::move(word), input_.line());
  }

  void read_value(char first) {
    const Line line = input_.line();
    if (first == ']') input_.fail("a key has no value");
    if (first == '[') {
      document_.open(Value::Kind::map, line);
    } else {
      document_.scalar(Value::Kind::text, line,
                       first == '"' ? rest_of_string() : rest_of_word(first));
    }
  }

  bool visit(std::span<const Value> around, const Value& value) {
    const bool in_graph = around.size() == 2 && around[1].is_under("graph");
    if (around.size() == 1 && value.is_under("graph") && ++graphs_ > 1) {
      input_.fail_at(value.line, "a second graph; a file may hold only one");
    }
    if (value.kind != Value::Kind::map || !value.is_under("node edge")) return around.size() <= 2;
    if (around.size() == 1)
      input_.fail_at(value.line, "a node or an edge stands outside the graph");
    if (!in_graph) return false;
    if (value.is_under("edge")) {
      pass_edge(sink_, edge_in(input_, value), value);
    } else if (const Value* id = value.find("id")) {
      sink_.declare(value.line, name_in(input_, *id, "a node's id"),
                    facts_in(value, sink_.wanted_facts()));
    } else {
      input_.fail_at(value.line, "a node has no id");
    }
    return true;
  }

  TextInput& input_;
  Sink& sink_;
  DocumentBuilder document_;
  int graphs_ = 0;
};

}  // namespace

void read_gml(TextInput& input, Sink& sink) { GmlReader(input, sink).read(); }

}  // namespace chromesh::topology
