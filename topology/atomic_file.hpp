#pragma once

#include <iosfwd>
#include <memory>
#include <string>

#include "chromesh/support/errors.hpp"

namespace chromesh::topology {

/// An output that appears whole or not at all.
///
/// A symbolic link is followed, and a replaced file's permissions are kept. What cannot be replaced
/// is written in place: a device, a FIFO, an open descriptor such as /dev/stdout, and "-", which
/// is standard output.
class AtomicFile {
 public:
  /// Throws InputError if `path` cannot be written.
  explicit AtomicFile(std::string path);
  AtomicFile(AtomicFile&&) noexcept;
  AtomicFile& operator=(AtomicFile&&) noexcept;
  /// Without a commit, leaves the path as it was.
  ~AtomicFile();

  const std::string& path() const;
  std::ostream& stream();
  /// Call once. Throws OutputError if any write failed; an older file then stays as it was.
  void commit();

 private:
  class State;
  std::unique_ptr<State> state_;
};

/// Whether writing to one path would replace the file that the other names, or is going to name.
bool same_file(const std::string& left, const std::string& right);

}  // namespace chromesh::topology
