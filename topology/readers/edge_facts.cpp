#include "chromesh/topology/readers/edge_facts.hpp"

#include <algorithm>
#include <utility>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/limits.hpp"

namespace chromesh::topology {

EdgeFacts take_front(std::deque<EdgeFacts>& waiting) {
  if (waiting.empty()) return {};
  EdgeFacts facts = std::move(waiting.front());
  waiting.pop_front();
  return facts;
}

AttributePicker::AttributePicker(std::vector<std::string> names) : names_(std::move(names)) {
  std::ranges::sort(names_);
  names_.erase(std::unique(names_.begin(), names_.end()), names_.end());
}

void AttributePicker::offer(EdgeFacts& facts, std::string_view key, std::string_view value) {
  key = trim(key);
  note(key);
  // A key that is wanted as it is spelled does not also stand in for another spelling.
  const bool exact =
      std::ranges::any_of(names_, [&](const std::string& name) { return trim(name) == key; });
  for (std::size_t i = 0; i < names_.size(); ++i) {
    const std::string_view name = trim(names_[i]);
    if (name.size() != key.size() || (exact ? name != key : lowercase(name) != lowercase(key)))
      continue;
    facts.resize(names_.size());
    // One byte past the limit is enough to have the value refused.
    if (exact || !facts[i].exact)
      facts[i] = {std::string(trim(value).substr(0, limits::name_bytes + 1)), exact};
  }
}

void AttributePicker::note(std::string_view key) {
  constexpr std::size_t most_noted = 20;
  if (key.empty() || noted_.size() == most_noted) return;
  if (std::ranges::find(noted_, key) == noted_.end()) noted_.emplace_back(key);
}

}  // namespace chromesh::topology
