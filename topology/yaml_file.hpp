#pragma once

#include <span>
#include <string>
#include <vector>

#include "chromesh/topology/readers/document.hpp"

namespace chromesh::topology {

/// A file of settings. Whatever is wrong with it throws InputError with file and line.
class YamlFile {
 public:
  explicit YamlFile(const Source& source);

  const Value& root() const { return root_; }
  /// For the caller to pass on, such as that the text is not UTF-8.
  const std::vector<std::string>& warnings() const { return warnings_; }

  [[noreturn]] void fail(const Value& value, std::string_view cause) const;

  /// Requires a mapping with no key but the known ones, and none twice. `what` is "a link rule".
  void expect_keys(const Value& map, const std::vector<std::string>& known,
                   std::string_view what) const;

  /// Refuses a root that states a later version than 1.
  void expect_version_one() const;

  /// A list's items. A single value counts as a list of one, and a missing one as an empty list.
  static std::span<const Value> items(const Value* list);

  std::string_view text(const Value& scalar) const;
  bool flag(const Value& scalar) const;

  /// Calls `action`, and adds the value's place to any InputError that it throws.
  template <class Action>
  auto at(const Value& value, Action action) const {
    try {
      return action();
    } catch (const InputError& error) {
      fail(value, error.what());
    }
  }

  /// Reads a scalar with one of the functions of values.hpp.
  template <class Parse, class... Limits>
  auto parse(const Value& scalar, Parse parser, Limits... limits) const {
    const std::string_view typed = text(scalar);
    return at(scalar, [&] { return parser(typed, limits...); });
  }

 private:
  TextInput input_;
  Value root_;
  std::vector<std::string> warnings_;
};

}  // namespace chromesh::topology
