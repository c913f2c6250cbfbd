// The functions of chromesh/_loops.py, for Python's stable ABI. A large graph's objects are seldom
// in the cache, so these work in batches, whose misses can overlap.
#include <Python.h>

#include <array>
#include <bit>
#include <charconv>
#include <cstdint>
#include <memory>
#include <new>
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

/// Appends at most `most` of the iterator's items.
void take_items(PyObject* iterator, std::vector<Owned>& items, std::size_t most = SIZE_MAX) {
  for (; most > 0; --most) {
    Owned item{PyIter_Next(iterator)};
    if (!item) return require(PyErr_Occurred() == nullptr);
    items.push_back(std::move(item));
  }
}

Owned iterator_of(PyObject* iterable) { return take(PyObject_GetIter(iterable)); }

Py_hash_t hash_of(PyObject* object) {
  const Py_hash_t hash = PyObject_Hash(object);
  require(hash != -1);
  return hash;
}

/// The names of the nodes that have yet to come up. Only nodes are looked for, so a node's hash is
/// proof enough if no other has it. That is one miss of the cache where a dictionary has four.
class Unlisted {
 public:
  Unlisted(PyObject* nodes, PyObject* names) {
    const auto count = static_cast<std::size_t>(PyList_Size(nodes));
    bits_ = static_cast<unsigned>(std::bit_width(2 * count + 1));
    slots_.resize(std::size_t{1} << bits_);
    std::vector<Slot> filled;
    for (Py_ssize_t i = 0; i < PyList_Size(nodes); ++i) {
      filled.push_back({hash_of(take(PySequence_GetItem(nodes, i)).get()), names_.size()});
      names_.append(text_of(take(PySequence_GetItem(names, i)).get())).append(1, '\n');
    }
    if (filled.size() != count) raise_error(PyExc_RuntimeError, "the nodes have changed");
    for (const Slot& slot : filled)
      has_twins_ = std::exchange(slot_of(slot.hash), slot).hash == slot.hash || has_twins_;
  }

  /// Whether two nodes have one hash, which leaves this of no use.
  bool has_twins() const { return has_twins_; }

  // GCC drops the call of a function that only prefetches, as having no effect.
  [[gnu::always_inline]] void prefetch(Py_hash_t hash) const {
    __builtin_prefetch(&slots_[home_of(hash)]);
  }
  void remove(Py_hash_t hash) { slot_of(hash).name = listed; }

  /// Empty if it has come up.
  std::string_view name(Py_hash_t hash) {
    const std::size_t start = slot_of(hash).name;
    if (start == listed) return {};
    return {&names_[start], names_.find('\n', start) - start};
  }

 private:
  static constexpr std::size_t listed = SIZE_MAX;

  struct Slot {
    /// No object has this one.
    Py_hash_t hash = -1;
    /// Where it starts in names_.
    std::size_t name = listed;
  };

  std::size_t home_of(Py_hash_t hash) const {
    return static_cast<std::uint64_t>(hash) * 0x9e3779b97f4a7c15U >> (64 - bits_);
  }

  Slot& slot_of(Py_hash_t hash) {
    std::size_t place = home_of(hash);
    while (slots_[place].hash != hash && slots_[place].hash != -1)
      place = (place + 1) & (slots_.size() - 1);
    return slots_[place];
  }

  unsigned bits_ = 0;
  std::vector<Slot> slots_;
  std::string names_;
  bool has_twins_ = false;
};

/// Appends the edges of some rows of the adjacency to `edges`, and returns their lines.
std::string list_rows(const std::vector<Owned>& rows, Unlisted& unlisted, PyObject* edges) {
  // Each node, followed by its neighbors.
  std::vector<Owned> nodes;
  std::vector<std::size_t> row_ends;
  for (const Owned& row : rows) {
    nodes.push_back(take(PySequence_GetItem(row.get(), 0)));
    take_items(iterator_of(take(PySequence_GetItem(row.get(), 1)).get()).get(), nodes);
    row_ends.push_back(nodes.size());
  }
  std::vector<Py_hash_t> hashes;
  for (const Owned& node : nodes) unlisted.prefetch(hashes.emplace_back(hash_of(node.get())));

  std::string lines;
  std::size_t own = 0;
  for (const std::size_t end : row_ends) {
    const std::string_view start = unlisted.name(hashes[own]);
    if (start.empty()) raise_error(PyExc_KeyError, "a node came up twice, or has no name");
    for (std::size_t other = own + 1; other < end; ++other) {
      const std::string_view name = unlisted.name(hashes[other]);
      if (name.empty()) continue;
      const Owned edge = take(PyTuple_Pack(2, nodes[own].get(), nodes[other].get()));
      require(PyList_Append(edges, edge.get()) == 0);
      lines.append(start).append(1, '\t').append(name).append(1, '\n');
    }
    unlisted.remove(hashes[own]);
    own = end;
  }
  return lines;
}

/// None, before anything is written, for a graph that is left to Python.
Owned list_edges(PyObject* arguments) {
  constexpr std::size_t rows_at_once = 128;
  PyObject* adjacency = nullptr;
  PyObject* nodes = nullptr;
  PyObject* names = nullptr;
  PyObject* write = nullptr;
  require(PyArg_ParseTuple(arguments, "OO!OO", &adjacency, &PyList_Type, &nodes, &names, &write) !=
          0);
  Unlisted unlisted(nodes, names);
  if (unlisted.has_twins()) return Owned(Py_NewRef(Py_None));
  Owned edges = take(PyList_New(0));
  const Owned iterator = iterator_of(adjacency);
  for (std::vector<Owned> rows; PyErr_CheckSignals() == 0; rows.clear()) {
    take_items(iterator.get(), rows, rows_at_once);
    if (rows.empty()) return edges;
    const std::string lines = list_rows(rows, unlisted, edges.get());
    const Owned text = take(PyUnicode_FromStringAndSize(lines.data(), std::ssize(lines)));
    take(PyObject_CallFunctionObjArgs(write, text.get(), nullptr));
  }
  throw Raised();
}

/// Removes the first row, and returns the number after its last comma.
long take_color(std::string_view& rows) {
  const std::size_t end = rows.find('\n');
  if (end == std::string_view::npos) raise_error(PyExc_ValueError, "fewer rows than edges");
  const char* const last = rows.data() + end;
  long color = 0;
  const auto [stop, error] = std::from_chars(rows.data() + (rows.rfind(',', end) + 1), last, color);
  if (error != std::errc{} || stop != last) raise_error(PyExc_ValueError, "a row without a color");
  rows.remove_prefix(end + 1);
  return color;
}

void prefetch_items(PyObject* tuple) {
  if (!PyTuple_CheckExact(tuple)) return;
  for (Py_ssize_t i = 0; i < PyTuple_Size(tuple); ++i)
    __builtin_prefetch(PyTuple_GetItem(tuple, i));
}

Owned add_colors(PyObject* arguments) {
  PyObject* colors = nullptr;
  PyObject* edges = nullptr;
  PyObject* text = nullptr;
  require(PyArg_ParseTuple(arguments, "O!O!U", &PyDict_Type, &colors, &PyList_Type, &edges,
                           &text) != 0);
  std::string_view rows = text_of(text);
  for (Py_ssize_t i = 0; i < PyList_Size(edges); ++i) {
    constexpr Py_ssize_t ahead = 8;
    if (i + ahead < PyList_Size(edges)) prefetch_items(PyList_GetItem(edges, i + ahead));
    const Owned edge(Py_NewRef(PyList_GetItem(edges, i)));
    // To let go of it later would be one more miss.
    require(PyList_SetItem(edges, i, Py_NewRef(Py_None)) == 0);
    const Owned color = take(PyLong_FromLong(take_color(rows)));
    require(PyDict_SetItem(colors, edge.get(), color.get()) == 0);
  }
  if (!rows.empty()) raise_error(PyExc_ValueError, "more rows than edges");
  return Owned(Py_NewRef(Py_None));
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

std::array<PyMethodDef, 3> functions{{{"list_edges", for_python<list_edges>, METH_VARARGS, nullptr},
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
