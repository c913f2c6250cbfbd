// A large graph's objects are seldom in the cache. Asked for early, their misses can overlap.
// GCC drops the call of a function that only prefetches, so those are always inlined.
#pragma once

#include <Python.h>

#include <bit>
#include <cstring>

namespace chromesh::python {

/// An object's count of references and its hash need not be in one line of the cache.
[[gnu::always_inline]] inline void prefetch_object(const PyObject* object) {
  __builtin_prefetch(object);
  __builtin_prefetch(reinterpret_cast<const char*>(object) + 32);
}

/// No interface says where a dictionary has its keys. In CPython 3.10 to 3.14 this word points at
/// them. It is only ever prefetched from, so a wrong guess costs nothing but time.
inline const char* guess_keys(const PyObject* dictionary) {
  const char* keys = nullptr;
  const char* word = reinterpret_cast<const char*>(dictionary + 1) + 16;
  std::memcpy(static_cast<void*>(&keys), word, sizeof keys);
  return keys;
}

[[gnu::always_inline]] inline void prefetch_keys(const PyObject* dictionary) {
  const char* keys = guess_keys(dictionary);
  for (std::size_t offset = 0; offset < 256; offset += 64) __builtin_prefetch(keys + offset);
}

/// The keys begin with a header and a hash table that is at most two thirds full. In a large
/// dictionary its slots have four bytes.
[[gnu::always_inline]] inline void prefetch_slot(PyObject* dictionary, Py_hash_t hash) {
  constexpr std::size_t header = 32;
  const auto slots = std::bit_ceil(static_cast<std::size_t>(PyDict_Size(dictionary)) * 3 / 2);
  __builtin_prefetch(guess_keys(dictionary) + header +
                     4 * (static_cast<std::size_t>(hash) & (slots - 1)));
}

/// How many items a loop looks ahead.
inline constexpr Py_ssize_t ahead = 16;

[[gnu::always_inline]] inline void prefetch_items(PyObject* tuple) {
  if (!PyTuple_CheckExact(tuple)) return;
  for (Py_ssize_t i = 0; i < PyTuple_Size(tuple); ++i) prefetch_object(PyTuple_GetItem(tuple, i));
}

}  // namespace chromesh::python
