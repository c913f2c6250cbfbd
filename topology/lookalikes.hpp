// Names that differ in their bytes and not to the eye.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "chromesh/topology/name_index.hpp"

namespace chromesh::topology {

/// The plain spelling of `name`, if it has another: accents joined to their letters, ordinary
/// spaces and digits, no invisible characters, and 12 for 12.0.
std::optional<std::string> plain_spelling(std::string_view name);

class Lookalikes {
 public:
  enum class Case { heeded, ignored };

  /// `index` is of `names`, and must outlive this.
  Lookalikes(const std::vector<std::string>& names, NameIndex& index, Case letter_case);

  /// A name that looks like `name`, if there is one.
  std::optional<std::uint32_t> find(std::string_view name);

  /// Names that look like another, each with that other.
  const std::vector<std::pair<std::uint32_t, std::uint32_t>>& pairs() const { return pairs_; }

 private:
  std::optional<std::string> spelling_of(std::string_view name) const;

  NameIndex& index_;
  Case case_;
  std::unordered_map<std::string, std::uint32_t> by_plain_spelling_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs_;
};

}  // namespace chromesh::topology
