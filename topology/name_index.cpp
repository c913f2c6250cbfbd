#include "chromesh/topology/name_index.hpp"

#include <utility>

#include "chromesh/support/text.hpp"

namespace chromesh::topology {
namespace {

std::uint32_t hash_of(std::string_view name) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>{}(name));
}

constexpr std::size_t no_value = SIZE_MAX;

/// The value of a number of up to nine digits in its usual spelling.
std::size_t value_of(std::string_view name) {
  if (name.empty() || name.size() > 9 || (name[0] == '0' && name.size() > 1)) return no_value;
  std::size_t value = 0;
  for (const char c : name) {
    if (!is_digit(c)) return no_value;
    value = 10 * value + static_cast<std::size_t>(c - '0');
  }
  return value;
}

}  // namespace

std::optional<std::uint32_t> NameIndex::find(std::string_view name) {
  while (indexed_ < names_.size()) add(names_[indexed_]);
  const std::size_t value = value_of(name);
  if (value < by_value_.size() && has_value_[value]) return by_value_[value] - 1;
  const std::uint32_t hash = hash_of(name);
  const std::size_t mask = buckets_.size() - 1;
  for (std::size_t i = hash & mask; buckets_[i].number != 0; i = (i + 1) & mask) {
    if (buckets_[i].hash == hash && names_[buckets_[i].number - 1] == name)
      return buckets_[i].number - 1;
  }
  return std::nullopt;
}

void NameIndex::add(std::string_view name) {
  constexpr std::size_t most_entries_per_name = 64;
  ++indexed_;
  if (const std::size_t value = value_of(name); value / most_entries_per_name < indexed_) {
    if (value >= by_value_.size()) {
      by_value_.resize(value + value / 8 + 1);
      has_value_.resize(by_value_.size());
    }
    has_value_[value] = true;
    by_value_[value] = indexed_;
    return;
  }
  if (2 * std::size_t{hashed_++} >= buckets_.size()) {
    for (const Bucket bucket : std::exchange(buckets_, std::vector<Bucket>(2 * buckets_.size()))) {
      if (bucket.number != 0) place(bucket);
    }
  }
  place({hash_of(name), indexed_});
}

void NameIndex::place(Bucket bucket) {
  const std::size_t mask = buckets_.size() - 1;
  std::size_t i = bucket.hash & mask;
  while (buckets_[i].number != 0) i = (i + 1) & mask;
  buckets_[i] = bucket;
}

}  // namespace chromesh::topology
