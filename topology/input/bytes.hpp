// The bytes of an input, unpacked.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

namespace chromesh::topology {

/// A cause alone. Whoever knows the file and the line turns it into an InputError.
class Unreadable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

inline constexpr std::size_t chunk_bytes = std::size_t{1} << 18;

class ByteSource {
 public:
  virtual ~ByteSource() = default;
  /// The next `chunk_bytes`, or all that is left: a short chunk is the last. Valid until the next
  /// call. Throws Unreadable.
  virtual std::string_view next() = 0;
};

/// "-" is standard input.
std::unique_ptr<ByteSource> file_bytes(const std::string& path);
/// `content` must outlive the source.
std::unique_ptr<ByteSource> memory_bytes(std::string_view content);
/// Undoes gzip if `source` starts with it, and applies the limits on size.
std::unique_ptr<ByteSource> unpacked(std::unique_ptr<ByteSource> source);

}  // namespace chromesh::topology
