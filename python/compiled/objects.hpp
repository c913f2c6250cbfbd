// Python's objects and errors, in C++'s terms.
#pragma once

#include <Python.h>

#include <exception>
#include <memory>
#include <string_view>
#include <utility>

namespace chromesh::python {

/// Python's error indicator is set.
struct Raised : std::exception {};

struct Release {
  void operator()(PyObject* object) const { Py_DECREF(object); }
};
using Owned = std::unique_ptr<PyObject, Release>;

inline void require(bool succeeded) {
  if (!succeeded) throw Raised();
}

inline Owned take(PyObject* object) {
  require(object != nullptr);
  return Owned(object);
}

[[noreturn]] inline void raise_error(PyObject* kind, const char* text) {
  PyErr_SetString(kind, text);
  throw Raised();
}

inline std::string_view text_of(PyObject* string) {
  Py_ssize_t size = 0;
  const char* text = PyUnicode_AsUTF8AndSize(string, &size);
  require(text != nullptr);
  return {text, static_cast<std::size_t>(size)};
}

/// Removes the first line and returns it. Without one, raises a ValueError.
inline std::string_view take_line(std::string_view& text, const char* complaint) {
  const std::size_t end = text.find('\n');
  if (end == std::string_view::npos) raise_error(PyExc_ValueError, complaint);
  return std::exchange(text, text.substr(end + 1)).substr(0, end);
}

inline Py_hash_t hash_of(PyObject* object) {
  const Py_hash_t hash = PyObject_Hash(object);
  require(hash != -1);
  return hash;
}

}  // namespace chromesh::python
