#include "chromesh/coordinator/tools/deploy/image.hpp"

#include <link.h>
#include <sys/auxv.h>

#include "chromesh/coordinator/tools/deploy/templates.hpp"

namespace chromesh::deploy {
namespace {

struct Libraries {
  std::string loader;
  std::vector<std::filesystem::path> others;
};

// The command links all that the daemon does, so its libraries serve both.
Libraries loaded_libraries() {
  Libraries libraries;
  const auto note = [](dl_phdr_info* object, std::size_t /*size*/, void* context) {
    auto& found = *static_cast<Libraries*>(context);
    const std::string_view path = object->dlpi_name;
    if (path.find('/') == std::string_view::npos) return 0;
    if (object->dlpi_addr == getauxval(AT_BASE)) {
      found.loader = path;
    } else {
      found.others.emplace_back(path);
    }
    return 0;
  };
  dl_iterate_phdr(note, &libraries);
  return libraries;
}

}  // namespace

std::string write_image(const Folder& folder, const std::filesystem::path& daemon) {
  namespace fs = std::filesystem;
  const Libraries libraries = loaded_libraries();
  folder.write("image/Dockerfile", embedded("image/Dockerfile"));
  folder.copy("/proc/self/exe", "image/root/usr/bin/chromesh");
  folder.copy(daemon, "image/root/usr/bin/chromesh-node");
  if (!libraries.loader.empty()) folder.copy(libraries.loader, "image/root" + libraries.loader);
  for (const fs::path& library : libraries.others) {
    folder.copy(library, "image/root/usr/lib/" + library.filename().string());
  }

  // The container's user is not the files' owner, whatever the umask here.
  for (const auto& entry : fs::recursive_directory_iterator(folder / "image/root")) {
    fs::permissions(entry, fs::perms{0755});
  }
  // A new volume takes its mode from the folder that it covers.
  folder.make("image/root/state");
  fs::permissions(folder / "image/root/state", fs::perms::all | fs::perms::sticky_bit);
  return libraries.loader;
}

}  // namespace chromesh::deploy
