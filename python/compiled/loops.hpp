// The functions of chromesh/_loops.py, for Python's stable ABI.
#pragma once

#include "chromesh/python/compiled/objects.hpp"

namespace chromesh::python {

/// Returns the places of the edges' ends among the nodes, as bytes. For a graph that is left to
/// Python it returns None, before anything is written.
Owned write_edges(PyObject* arguments);

/// The edges whose places write_edges() returned.
Owned pairs_at(PyObject* arguments);

Owned add_edges(PyObject* arguments);
Owned add_colors(PyObject* arguments);

}  // namespace chromesh::python
