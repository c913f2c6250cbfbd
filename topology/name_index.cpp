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
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t i = hash & mask; slots_[i].number != 0; i = (i + 1) & mask) {
    if (slots_[i].hash == hash && names_[slots_[i].number - 1] == name) return slots_[i].number - 1;
  }
  return std::nullopt;
}

void NameIndex::catch_up() {
  while (indexed_ < names_.size()) {
    if (2 * std::size_t{indexed_} >= slots_.size()) {
      for (const Slot slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
        if (slot.number != 0) place(slot);
      }
    }
    place({hash_of(names_[indexed_]), indexed_ + 1});
    ++indexed_;
  }
}

void NameIndex::place(Slot slot) {
  const std::size_t mask = slots_.size() - 1;
  std::size_t i = slot.hash & mask;
  while (slots_[i].number != 0) i = (i + 1) & mask;
  slots_[i] = slot;
}

}  // namespace chromesh::topology
