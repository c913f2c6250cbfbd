#include "chromesh/coordinator/tools/deploy/templates.hpp"

#include <algorithm>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/writers/writers.hpp"

namespace chromesh::deploy {
namespace {

std::string replace_all(std::string_view text, char from, std::string_view to) {
  std::string result;
  for (const char& c : text) result += c == from ? to : std::string_view(&c, 1);
  return result;
}

bool has_only(std::string_view text, std::string_view others) {
  return !text.empty() && std::ranges::all_of(text, [&](char c) {
    return is_letter(c) || is_digit(c) || others.find(c) != std::string::npos;
  });
}

}  // namespace

std::string_view embedded(std::string_view name) {
  static const std::map<std::string_view, std::string_view> files{
#include "deploy_templates.inc"
  };
  return files.at(name);
}

std::string fill(std::string_view name, const Values& values) {
  std::string_view rest = embedded(name);
  std::string text;
  for (std::size_t at = rest.find('@'); at != std::string::npos; at = rest.find('@')) {
    text += rest.substr(0, at);
    rest.remove_prefix(at + 1);
    const auto value = values.find(rest.substr(0, rest.find('@')));
    if (value == values.end()) {
      text += '@';
    } else {
      text += value->second;
      rest.remove_prefix(value->first.size() + 1);
    }
  }
  return text += rest;
}

std::string shell_word(std::string_view text) {
  if (has_only(text, "_-./:@")) return std::string(text);
  return "'" + replace_all(text, '\'', "'\\''") + "'";
}

std::string shell_array(const Words& words) {
  std::string text;
  for (const std::string& word : words) text += (text.empty() ? "" : " ") + shell_word(word);
  return "(" + text + ")";
}

std::string container_command(const Words& words) {
  std::string text;
  for (const std::string& word : words) {
    text += (text.empty() ? "" : ", ") + topology::json_string(replace_all(word, '$', "$$"));
  }
  return "[" + text + "]";
}

bool is_plain(std::string_view text, std::string_view others) {
  return has_only(text.substr(0, 1), "") && has_only(text, others);
}

}  // namespace chromesh::deploy
