#include "chromesh/topology/yaml_file.hpp"

#include <fmt/format.h>

#include <set>

#include "chromesh/support/text.hpp"
#include "chromesh/support/values.hpp"
#include "chromesh/topology/readers/parsers.hpp"

namespace chromesh::topology {

YamlFile::YamlFile(const Source& source) : input_(source.path, source.content, "") {
  DocumentBuilder document(input_, [](auto /*around*/, const Value&) { return false; });
  parse_yaml(input_, document);
  root_ = document.root();
  warnings_ = input_.take_warnings();
}

void YamlFile::fail(const Value& value, std::string_view cause) const {
  if (value.key.empty()) input_.fail_at(value.line, cause);
  input_.fail_at(value.line, fmt::format("{}: {}", printable(value.key), cause));
}

void YamlFile::expect_keys(const Value& map, const std::vector<std::string>& known,
                           std::string_view what) const {
  if (map.kind != Value::Kind::map) {
    fail(map, fmt::format("expected {}: a mapping with keys such as '{}'", what, known[0]));
  }
  std::set<std::size_t> seen;
  for (const Value& item : map.items) {
    const std::string key = lowercase(trim(item.key));
    const std::size_t index =
        at(Value{.line = item.line}, [&] { return choose(key, known, "key"); });
    if (!seen.insert(index).second) fail(item, "the key is given twice");
  }
}

void YamlFile::expect_version_one() const {
  const Value* version = root_.find("version");
  if (version != nullptr && text(*version) != "1") fail(*version, "this release reads version 1");
}

std::span<const Value> YamlFile::items(const Value* list) {
  if (list == nullptr || list->kind == Value::Kind::null) return {};
  return list->kind == Value::Kind::list ? std::span(list->items) : std::span(list, 1);
}

std::string_view YamlFile::text(const Value& scalar) const {
  if (!scalar.is_scalar()) fail(scalar, "expected a single value");
  return trim(scalar.text);
}

bool YamlFile::flag(const Value& scalar) const {
  const std::string word = lowercase(text(scalar));
  if (is_one_of(word, "true yes on")) return true;
  if (is_one_of(word, "false no off")) return false;
  fail(scalar, quote(scalar.text) + " is neither true nor false");
}

}  // namespace chromesh::topology
