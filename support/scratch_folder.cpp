#include "chromesh/support/scratch_folder.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <filesystem>

#include "chromesh/support/errors.hpp"

namespace chromesh {

ScratchFolder::ScratchFolder() {
  const char* variable = std::getenv("TMPDIR");
  const std::filesystem::path base = variable != nullptr && *variable != '\0' ? variable : "/tmp";
  path_ = base / "chromesh-XXXXXX";
  if (mkdtemp(path_.data()) != nullptr) return;
  throw InputError(fmt::format("{}: cannot make a temporary folder: {}; set TMPDIR", base.string(),
                               std::generic_category().message(errno)));
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

}  // namespace chromesh
