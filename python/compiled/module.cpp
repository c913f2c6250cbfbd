#include <array>
#include <new>

#include "chromesh/python/compiled/loops.hpp"

namespace chromesh::python {
namespace {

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
}  // namespace chromesh::python

// NOLINTNEXTLINE(bugprone-reserved-identifier): Python chooses the name.
PyMODINIT_FUNC PyInit__compiled_loops() { return PyModuleDef_Init(&chromesh::python::definition); }
