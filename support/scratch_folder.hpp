#pragma once

#include <string>

namespace chromesh {

/// A private folder under $TMPDIR that goes when this does.
class ScratchFolder {
 public:
  /// Throws InputError.
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

}  // namespace chromesh
