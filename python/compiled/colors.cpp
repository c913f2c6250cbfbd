// Builds the dictionary of a coloring.
#include <charconv>
#include <string_view>

#include "chromesh/python/compiled/loops.hpp"
#include "chromesh/python/compiled/prefetch.hpp"

namespace chromesh::python {
namespace {

/// The number after the last comma.
long color_in(std::string_view row) {
  row.remove_prefix(row.rfind(',') + 1);
  long color = 0;
  const auto [stop, error] = std::from_chars(row.begin(), row.end(), color);
  if (error != std::errc{} || stop != row.end())
    raise_error(PyExc_ValueError, "a row without a color");
  return color;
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

}  // namespace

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

}  // namespace chromesh::python
