#pragma once

#include <stdexcept>
#include <string>

namespace chromesh {

/// A file or an argument that cannot be used. The message names the file, the line and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A write that failed after the path had been found writable, as on a full disk.
class OutputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The text of the exception being handled, whatever its type.
inline std::string current_exception_text() {
  try {
    throw;
  } catch (const std::exception& error) {
    return error.what();
  } catch (...) {
    return "an exception that is not a std::exception";
  }
}

}  // namespace chromesh
