#include "chromesh/coordinator/tools/deploy/image.hpp"

#include <fmt/format.h>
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

std::string write_image(const Folder& folder, const std::filesystem::path& daemon,
                        const std::string& base) {
  namespace fs = std::filesystem;
  const Libraries libraries = loaded_libraries();
  folder.write("image/Dockerfile", base.empty() ? std::string(embedded("image/Dockerfile"))
                                                : fill("image/based.Dockerfile", {{"base", base}}));
  folder.copy("/proc/self/exe", "image/root/usr/bin/chromesh");
  folder.copy(daemon, "image/root/usr/bin/chromesh-node");
  if (!libraries.loader.empty()) folder.copy(libraries.loader, "image/root" + libraries.loader);
  for (const fs::path& library : libraries.others) {
    folder.copy(library, "image/root/usr/lib/" + library.filename().string());
  }

  const std::string top = base.empty() ? "image/root" : "image/launchers";
  const std::string loader =
      libraries.loader.empty()
          ? ""
          : "/opt/chromesh" + libraries.loader + " --library-path /opt/chromesh/usr/lib ";
  for (const char* name : {"chromesh", "chromesh-node"}) {
    if (base.empty()) break;
    folder.write(fmt::format("{}/usr/bin/{}", top, name),
                 fmt::format("#!/bin/sh\nexec {}/opt/chromesh/usr/bin/{} \"$@\"\n", loader, name));
  }

  // The container's user is not the files' owner, whatever the umask here.
  for (const auto& entry : fs::recursive_directory_iterator(folder / "image")) {
    if (entry.path().filename() != "Dockerfile") fs::permissions(entry, fs::perms{0755});
  }
  // A new volume takes its mode from the folder that it covers.
  folder.make(top + "/state");
  fs::permissions(folder / (top + "/state"), fs::perms::all | fs::perms::sticky_bit);
  return libraries.loader;
}

}  // namespace chromesh::deploy
