#pragma once

#include <optional>
#include <span>
#include <string>

#include "chromesh/topology/atomic_file.hpp"
#include "chromesh/topology/format.hpp"

namespace chromesh::cli {

/// An output and the format that its name asks for.
struct FormattedFile {
  /// A name without an extension, such as - or /dev/stdout, gets the first of `allowed`. Throws
  /// InputError for another format's extension or a path that cannot be written.
  FormattedFile(const std::string& path, std::span<const topology::Format> allowed,
                std::optional<topology::Format> chosen = std::nullopt);

  topology::Format format;
  topology::AtomicFile file;
};

}  // namespace chromesh::cli
