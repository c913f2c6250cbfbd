#pragma once

#include <bit>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "chromesh/python/compiled/objects.hpp"
#include "chromesh/python/compiled/prefetch.hpp"

namespace chromesh::python {

/// Finds a node's place in the list of nodes, and its name. Only nodes are looked for, so a node's
/// hash is proof enough if no other has it. That is one miss of the cache where a dictionary has
/// four.
class NodeTable {
 public:
  static constexpr std::uint32_t no_place = UINT32_MAX;

  struct Slot {
    /// No object has this one.
    Py_hash_t hash = -1;
    /// Until the node's own row has come up.
    std::uint32_t place = no_place;
    std::uint32_t name_offset = 0;
  };

  /// `names` has a line for each of the list's nodes, and must outlive this.
  NodeTable(PyObject* nodes, std::string_view names) : names_(names) {
    std::vector<Slot> filled;
    for (Py_ssize_t i = 0; i < PyList_Size(nodes); ++i) {
      if (i + ahead < PyList_Size(nodes)) prefetch_object(PyList_GetItem(nodes, i + ahead));
      const char* name = take_line(names, "fewer names than nodes").data();
      filled.push_back({hash_of(take(PySequence_GetItem(nodes, i)).get()),
                        static_cast<std::uint32_t>(i),
                        static_cast<std::uint32_t>(name - names_.data())});
    }
    if (!names.empty()) raise_error(PyExc_ValueError, "more names than nodes");
    bits_ = static_cast<unsigned>(std::bit_width(2 * filled.size() + 1));
    slots_.resize(std::size_t{1} << bits_);
    for (std::size_t i = 0; i < filled.size(); ++i) {
      if (i + ahead < filled.size()) prefetch(filled[i + ahead].hash);
      if (std::exchange(slot_of(filled[i].hash), filled[i]).hash != -1) has_twins_ = true;
    }
  }

  /// Not if two nodes have one hash, or an offset does not fit its slot.
  bool is_usable() const { return !has_twins_ && names_.size() < no_place; }

  [[gnu::always_inline]] void prefetch(Py_hash_t hash) const {
    __builtin_prefetch(&slots_[home_of(hash)]);
  }

  [[gnu::always_inline]] void prefetch_name(const Slot& slot) const {
    __builtin_prefetch(names_.data() + slot.name_offset);
  }

  Slot& slot_of(Py_hash_t hash) {
    std::size_t index = home_of(hash);
    while (slots_[index].hash != hash && slots_[index].hash != -1)
      index = (index + 1) & (slots_.size() - 1);
    return slots_[index];
  }

  std::string_view name(const Slot& slot) const {
    const std::string_view rest = names_.substr(slot.name_offset);
    return rest.substr(0, rest.find('\n'));
  }

 private:
  std::size_t home_of(Py_hash_t hash) const {
    return static_cast<std::uint64_t>(hash) * 0x9e3779b97f4a7c15U >> (64 - bits_);
  }

  std::string_view names_;
  unsigned bits_ = 0;
  std::vector<Slot> slots_;
  bool has_twins_ = false;
};

}  // namespace chromesh::python
