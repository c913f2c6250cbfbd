#include "chromesh/coordinator/cli/files/formatted_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/graph.hpp"

namespace chromesh::cli {
namespace {

topology::Format format_of(const std::string& path, std::span<const topology::Format> allowed) {
  const std::string extension = topology::extension_of(path);
  if (extension.empty()) return allowed.front();
  const auto format = topology::format_of_extension(extension);
  if (format && std::ranges::find(allowed, *format) != allowed.end()) return *format;
  std::string choices;
  for (const topology::Format choice : allowed) {
    choices += fmt::format(" .{}", topology::usual_extension(choice));
  }
  throw InputError(
      fmt::format("cannot write {}: its extension must be one of{}", printable(path), choices));
}

}  // namespace

FormattedFile::FormattedFile(const std::string& path, std::span<const topology::Format> allowed,
                             std::optional<topology::Format> chosen)
    : format(chosen ? *chosen : format_of(path, allowed)), file(path) {}

}  // namespace chromesh::cli
