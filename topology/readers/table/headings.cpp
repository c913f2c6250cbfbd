#include "chromesh/topology/readers/table/headings.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "chromesh/topology/text.hpp"

namespace chromesh::topology {
namespace {

/// The best comes first in each list.
constexpr std::array<std::string_view, 4> source_words = {"source", "src", "from", "origin"};
constexpr std::array<std::string_view, 7> target_words = {"target", "dst", "to", "destination",
                                                          "dest",   "tgt", "trg"};
constexpr std::array<std::string_view, 9> affixes = {"",     "id",     "node", "nodeid", "vertex",
                                                     "name", "device", "host", "ip"};

/// Lower for a better heading: `source` beats `source_id`, and that beats `source_name`.
std::optional<std::size_t> rank(std::string_view key, std::span<const std::string_view> words) {
  for (std::size_t w = 0; w < words.size(); ++w) {
    if (!key.starts_with(words[w]) && !key.ends_with(words[w])) continue;
    const std::string_view rest = key.starts_with(words[w])
                                      ? key.substr(words[w].size())
                                      : key.substr(0, key.size() - words[w].size());
    const auto* affix = std::ranges::find(affixes, rest);
    if (affix == affixes.end()) continue;
    return static_cast<std::size_t>(affix - affixes.begin()) * words.size() + w;
  }
  return std::nullopt;
}

/// Pairs of a rank and a column, the best first.
auto ranked_columns(const Row& row, std::span<const std::string_view> words) {
  std::vector<std::pair<std::size_t, std::size_t>> found;
  for (std::size_t column = 0; column < row.cells.size(); ++column) {
    if (const auto r = rank(heading_key(row.cells[column]), words)) found.emplace_back(*r, column);
  }
  std::sort(found.begin(), found.end());
  return found;
}

bool are_twins(std::string_view left, std::string_view right) {
  if (left.empty() || right.empty()) return false;
  const std::string_view stem = left.substr(0, left.size() - 1);
  return stem == right.substr(0, right.size() - 1) &&
         is_one_of(std::string{left.back(), right.back()}, "12 ab az") &&
         is_one_of(stem, "node vertex endpoint end id host device site router switch gene protein");
}

bool are_opposites(const std::string& left, const std::string& right) {
  return is_one_of(left + "/" + right,
                   "u/v i/j start/end head/tail tail/head parent/child left/right local/remote "
                   "aend/bend aend/zend startnode/endnode startid/endid node/neighbor "
                   "node/neighbour sender/receiver");
}

}  // namespace

std::string heading_key(std::string_view cell) {
  std::string key = lowercase(cell);
  std::erase_if(key, [](char c) { return !is_letter(c) && !is_digit(c) && (c & 0x80) == 0; });
  return key;
}

std::optional<EndColumns> sure_headings(const Row& row) {
  const auto sources = ranked_columns(row, source_words);
  const auto targets = ranked_columns(row, target_words);
  if (sources.empty() || targets.empty()) return std::nullopt;
  const auto tied = [](const auto& found) {
    return found.size() > 1 && found[0].first == found[1].first;
  };
  return EndColumns{sources[0].second, targets[0].second, tied(sources) || tied(targets),
                    sources.size() > 1 && targets.size() > 1};
}

bool has_lone_heading(const Row& row) {
  return ranked_columns(row, source_words).empty() != ranked_columns(row, target_words).empty();
}

std::optional<EndColumns> possible_headings(const Row& row) {
  constexpr std::size_t searched_columns = 32;
  std::vector<std::string> keys;
  for (std::size_t right = 0; right < std::min(row.cells.size(), searched_columns); ++right) {
    keys.push_back(heading_key(row.cells[right]));
    for (std::size_t left = 0; left < right; ++left) {
      if (are_twins(keys[left], keys[right]) || are_opposites(keys[left], keys[right]) ||
          are_twins(keys[right], keys[left])) {
        return EndColumns{left, right};
      }
    }
  }
  return std::nullopt;
}

bool is_attribute_heading(std::string_view cell) {
  const std::string key = heading_key(cell);
  return key.empty() ||
         is_one_of(key,
                   "id index unnamed0 row weight value count cost length distance capacity "
                   "bandwidth delay latency label type time timestamp color colour slot note notes "
                   "comment");
}

}  // namespace chromesh::topology
