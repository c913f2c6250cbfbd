#include "chromesh/topology/name_index.hpp"

#include <utility>

namespace chromesh::topology {
namespace {

std::uint32_t hash_of(std::string_view name) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>{}(name));
}

}  // namespace

std::optional<std::uint32_t> NameIndex::find(std::string_view name) {
  catch_up();
  const std::uint32_t hash = hash_of(name);
  const std::size_t mask = buckets_.size() - 1;
  for (std::size_t i = hash & mask; buckets_[i].number != 0; i = (i + 1) & mask) {
    if (buckets_[i].hash == hash && names_[buckets_[i].number - 1] == name)
      return buckets_[i].number - 1;
  }
  return std::nullopt;
}

void NameIndex::catch_up() {
  while (indexed_ < names_.size()) {
    if (2 * std::size_t{indexed_} >= buckets_.size()) {
      for (const Bucket bucket :
           std::exchange(buckets_, std::vector<Bucket>(2 * buckets_.size()))) {
        if (bucket.number != 0) place(bucket);
      }
    }
    place({hash_of(names_[indexed_]), indexed_ + 1});
    ++indexed_;
  }
}

void NameIndex::place(Bucket bucket) {
  const std::size_t mask = buckets_.size() - 1;
  std::size_t i = bucket.hash & mask;
  while (buckets_[i].number != 0) i = (i + 1) & mask;
  buckets_[i] = bucket;
}

}  // namespace chromesh::topology
