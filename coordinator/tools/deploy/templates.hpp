// The files of deploy/, and the quoting that keeps a value a value in each of their languages.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace chromesh::deploy {

using Words = std::vector<std::string>;
using Values = std::map<std::string, std::string, std::less<>>;

/// By its path below deploy/.
std::string_view embedded(std::string_view name);

/// Replaces each @key@ of a template. Values are not searched for further keys.
std::string fill(std::string_view name, const Values& values);

std::string shell_word(std::string_view text);
std::string shell_array(const Words& words);

/// A YAML list of strings. Compose and Kubernetes both expand a $ unless it is doubled.
std::string container_command(const Words& words);

/// Whether `text` starts with a letter or a digit, and has only those and `others`.
bool is_plain(std::string_view text, std::string_view others);

}  // namespace chromesh::deploy
