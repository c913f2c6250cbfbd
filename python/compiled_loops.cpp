// The functions of chromesh/_loops.py, for Python's stable ABI. A large graph's objects are seldom
// in the cache, so these work in batches, whose misses can overlap.
#include <Python.h>

#include <array>
#include <bit>
#include <charconv>
#include <cstdint>
#include <cstring>
#include <memory>
#include <new>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace {

/// Python's error indicator is set.
struct Raised : std::exception {};

struct Release {
  void operator()(PyObject* object) const { Py_DECREF(object); }
};
using Owned = std::unique_ptr<PyObject, Release>;

void require(bool succeeded) {
  if (!succeeded) throw Raised();
}

Owned take(PyObject* object) {
  require(object != nullptr);
  return Owned(object);
}

[[noreturn]] void raise_error(PyObject* kind, const char* text) {
  PyErr_SetString(kind, text);
  throw Raised();
}

std::string_view text_of(PyObject* string) {
  Py_ssize_t size = 0;
  const char* text = PyUnicode_AsUTF8AndSize(string, &size);
  require(text != nullptr);
  return {text, static_cast<std::size_t>(size)};
}

/// Removes the first line and returns it. Without one, raises a ValueError.
std::string_view take_line(std::string_view& text, const char* complaint) {
  const std::size_t end = text.find('\n');
  if (end == std::string_view::npos) raise_error(PyExc_ValueError, complaint);
  return std::exchange(text, text.substr(end + 1)).substr(0, end);
}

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

Py_hash_t hash_of(PyObject* object) {
  const Py_hash_t hash = PyObject_Hash(object);
  require(hash != -1);
  return hash;
}

// GCC drops the call of a function that only prefetches, as having no effect.
/// An object's count of references and its hash need not be in one line of the cache.
[[gnu::always_inline]] inline void prefetch_object(const PyObject* object) {
  __builtin_prefetch(object);
  __builtin_prefetch(reinterpret_cast<const char*>(object) + 32);
}

/// No interface says where a dictionary has its keys. In CPython 3.10 to 3.14 this word points at
/// them. It is only ever prefetched from, so a wrong guess costs nothing but time.
const char* guess_keys(const PyObject* dictionary) {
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

constexpr Py_ssize_t ahead = 16;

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

/// None, before anything is written, for a graph that is left to Python.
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

/// The edges whose places write_edges() returned.
Owned pairs_at(PyObject* arguments) {
  PyObject* nodes = nullptr;
  PyObject* bytes = nullptr;
  require(PyArg_ParseTuple(arguments, "O!S", &PyList_Type, &nodes, &bytes) != 0);
  const Owned held = take(PyList_AsTuple(nodes));
  std::vector<PyObject*> node_at(static_cast<std::size_t>(PyTuple_Size(held.get())));
  for (Py_ssize_t i = 0; PyObject*& node : node_at) node = PyTuple_GetItem(held.get(), i++);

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

/// The number after the last comma.
long color_in(std::string_view row) {
  row.remove_prefix(row.rfind(',') + 1);
  long color = 0;
  const auto [stop, error] = std::from_chars(row.begin(), row.end(), color);
  if (error != std::errc{} || stop != row.end())
    raise_error(PyExc_ValueError, "a row without a color");
  return color;
}

void prefetch_items(PyObject* tuple) {
  if (!PyTuple_CheckExact(tuple)) return;
  for (Py_ssize_t i = 0; i < PyTuple_Size(tuple); ++i) prefetch_object(PyTuple_GetItem(tuple, i));
}

/// Returns that edge of the list, and prefetches what it takes to look up those after it.
Owned next_key(PyObject* colors, PyObject* edges, Py_ssize_t i) {
  if (i + ahead < PyList_Size(edges)) {
    prefetch_items(PyList_GetItem(edges, i + ahead));
    const Owned sooner(Py_NewRef(PyList_GetItem(edges, i + ahead / 2)));
    prefetch_slot(colors, hash_of(sooner.get()));
  }
  return take(PySequence_GetItem(edges, i));
}

Owned add_edges(PyObject* arguments) {
  PyObject* colors = nullptr;
  PyObject* edges = nullptr;
  require(PyArg_ParseTuple(arguments, "O!O!", &PyDict_Type, &colors, &PyList_Type, &edges) != 0);
  const Owned zero = take(PyLong_FromLong(0));
  for (Py_ssize_t i = 0; i < PyList_Size(edges); ++i) {
    require(PyDict_SetItem(colors, next_key(colors, edges, i).get(), zero.get()) == 0);
  }
  return Owned(Py_NewRef(Py_None));
}

Owned add_colors(PyObject* arguments) {
  PyObject* colors = nullptr;
  PyObject* edges = nullptr;
  Py_ssize_t i = 0;
  PyObject* text = nullptr;
  require(PyArg_ParseTuple(arguments, "O!O!nU", &PyDict_Type, &colors, &PyList_Type, &edges, &i,
                           &text) != 0);
  for (std::string_view rows = text_of(text); !rows.empty(); ++i) {
    if (i < 0 || i >= PyList_Size(edges)) raise_error(PyExc_ValueError, "a row without an edge");
    const Owned edge = next_key(colors, edges, i);
    // To let go of it later would be one more miss.
    require(PyList_SetItem(edges, i, Py_NewRef(Py_None)) == 0);
    const Owned color = take(PyLong_FromLong(color_in(take_line(rows, "a row without an end"))));
    require(PyDict_SetItem(colors, edge.get(), color.get()) == 0);
  }
  return take(PyLong_FromSsize_t(i));
}

template <Owned (*function)(PyObject*)>
PyObject* for_python(PyObject* /*module*/, PyObject* arguments) {
  try {
    return function(arguments).release();
  } catch (const Raised&) {
    return nullptr;
  } catch (const std::bad_alloc&) {
    return PyErr_NoMemory();
  }
}

std::array<PyMethodDef, 5> functions{
    {{"write_edges", for_python<write_edges>, METH_VARARGS, nullptr},
     {"pairs_at", for_python<pairs_at>, METH_VARARGS, nullptr},
     {"add_edges", for_python<add_edges>, METH_VARARGS, nullptr},
     {"add_colors", for_python<add_colors>, METH_VARARGS, nullptr},
     {}}};

PyModuleDef definition{PyModuleDef_HEAD_INIT,
                       "_compiled_loops",
                       nullptr,
                       0,
                       functions.data(),
                       nullptr,
                       nullptr,
                       nullptr,
                       nullptr};

}  // namespace

// NOLINTNEXTLINE(bugprone-reserved-identifier): Python chooses the name.
PyMODINIT_FUNC PyInit__compiled_loops() { return PyModuleDef_Init(&definition); }
