// Walks a graph's adjacency, some rows at a time.
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "chromesh/python/compiled/loops.hpp"
#include "chromesh/python/compiled/node_table.hpp"
#include "chromesh/python/compiled/prefetch.hpp"

namespace chromesh::python {
namespace {

std::vector<Owned> take_items(PyObject* iterator, std::size_t most) {
  std::vector<Owned> items;
  while (items.size() < most) {
    Owned item{PyIter_Next(iterator)};
    if (!item) break;
    items.push_back(std::move(item));
  }
  require(PyErr_Occurred() == nullptr);
  return items;
}

/// Some rows of the adjacency: each node, followed by its neighbors.
struct Rows {
  std::vector<Owned> nodes;
  std::vector<std::size_t> ends;
};

Rows flatten(const std::vector<Owned>& items) {
  std::vector<std::pair<Owned, Owned>> rows;
  for (const Owned& item : items) {
    auto& [node, others] = rows.emplace_back(take(PySequence_GetItem(item.get(), 0)),
                                             take(PySequence_GetItem(item.get(), 1)));
    if (PyDict_CheckExact(others.get()))
      prefetch_keys(others.get());
    else
      others = take(PySequence_List(others.get()));
  }
  // An iterator would touch each neighbor as it comes. From here on no Python code runs, which
  // could free a borrowed object.
  Rows flat;
  std::vector<PyObject*> borrowed;
  const auto borrow = [&](PyObject* node) { prefetch_object(borrowed.emplace_back(node)); };
  for (const auto& [node, others] : rows) {
    borrow(node.get());
    Py_ssize_t place = 0;
    if (PyDict_CheckExact(others.get())) {
      for (PyObject* key = nullptr; PyDict_Next(others.get(), &place, &key, nullptr) != 0;)
        borrow(key);
    } else {
      while (place < PyList_Size(others.get())) borrow(PyList_GetItem(others.get(), place++));
    }
    flat.ends.push_back(borrowed.size());
  }
  flat.nodes.reserve(borrowed.size());
  for (PyObject* node : borrowed) flat.nodes.emplace_back(Py_NewRef(node));
  return flat;
}

/// Appends the places of the new edges' ends, and returns the edges' lines.
std::string list_rows(const Rows& rows, NodeTable& table, std::vector<std::uint32_t>& places) {
  std::vector<Py_hash_t> hashes;
  for (const Owned& node : rows.nodes) table.prefetch(hashes.emplace_back(hash_of(node.get())));
  std::vector<NodeTable::Slot*> slots;
  for (const Py_hash_t hash : hashes)
    table.prefetch_name(*slots.emplace_back(&table.slot_of(hash)));

  std::string lines;
  std::size_t start = 0;
  for (const std::size_t end : rows.ends) {
    NodeTable::Slot& own = *slots[start];
    if (own.place == NodeTable::no_place)
      raise_error(PyExc_KeyError, "a node came up twice, or has no name");
    const std::string_view name = table.name(own);
    for (const auto* other : std::span(slots).subspan(start + 1, end - start - 1)) {
      if (other->place == NodeTable::no_place) continue;
      places.push_back(own.place);
      places.push_back(other->place);
      ((lines += name) += '\t').append(table.name(*other)) += '\n';
    }
    own.place = NodeTable::no_place;
    start = end;
  }
  return lines;
}

}  // namespace

Owned write_edges(PyObject* arguments) {
  constexpr std::size_t rows_at_once = 32;
  PyObject* adjacency = nullptr;
  PyObject* nodes = nullptr;
  PyObject* names = nullptr;
  PyObject* write = nullptr;
  require(PyArg_ParseTuple(arguments, "OO!UO", &adjacency, &PyList_Type, &nodes, &names, &write) !=
          0);
  NodeTable table(nodes, text_of(names));
  if (!table.is_usable()) return Owned(Py_NewRef(Py_None));
  std::vector<std::uint32_t> places;
  const Owned iterator = take(PyObject_GetIter(adjacency));
  while (PyErr_CheckSignals() == 0) {
    const std::vector<Owned> rows = take_items(iterator.get(), rows_at_once);
    if (rows.empty()) {
      return take(PyBytes_FromStringAndSize(reinterpret_cast<const char*>(places.data()),
                                            std::ssize(std::as_bytes(std::span(places)))));
    }
    const std::string lines = list_rows(flatten(rows), table, places);
    const Owned text = take(PyUnicode_FromStringAndSize(lines.data(), std::ssize(lines)));
    take(PyObject_CallFunctionObjArgs(write, text.get(), nullptr));
  }
  throw Raised();
}

Owned pairs_at(PyObject* arguments) {
  PyObject* nodes = nullptr;
  PyObject* bytes = nullptr;
  require(PyArg_ParseTuple(arguments, "O!S", &PyList_Type, &nodes, &bytes) != 0);
  const Owned held = take(PyList_AsTuple(nodes));
  std::vector<PyObject*> node_at(static_cast<std::size_t>(PyTuple_Size(held.get())));
  for (Py_ssize_t i = 0; PyObject * &node : node_at) node = PyTuple_GetItem(held.get(), i++);

  const char* places = PyBytes_AsString(bytes);
  const auto end_at = [&](Py_ssize_t index) {
    std::uint32_t place = 0;
    std::memcpy(&place, places + index * Py_ssize_t{sizeof place}, sizeof place);
    if (place >= node_at.size()) raise_error(PyExc_IndexError, "a place without a node");
    return node_at[place];
  };
  const Py_ssize_t count = PyBytes_Size(bytes) / Py_ssize_t{2 * sizeof(std::uint32_t)};
  Owned edges = take(PyList_New(0));
  for (Py_ssize_t i = 0; i < count; ++i) {
    if (i + ahead < count) {
      prefetch_object(end_at(2 * (i + ahead)));
      prefetch_object(end_at(2 * (i + ahead) + 1));
    }
    const Owned edge = take(PyTuple_Pack(2, end_at(2 * i), end_at(2 * i + 1)));
    require(PyList_Append(edges.get(), edge.get()) == 0);
  }
  return edges;
}

}  // namespace chromesh::python
