#include "chromesh/coordinator/tools/deploy/program_files.hpp"

#include <fmt/format.h>

#include "chromesh/coordinator/tools/user_program.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/support/values.hpp"

namespace chromesh::deploy {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view program_folder = "image/root/program";

class Carrier {
 public:
  explicit Carrier(const Folder& folder) : folder_(folder) { folder.make(program_folder); }

  /// A path below the working folder is kept, and any other gives way to its last part.
  std::string carry(const fs::path& directory, const fs::path& path) {
    const fs::path source = fs::weakly_canonical(fs::absolute(directory / path));
    fs::path name = path.lexically_normal();
    if (name.is_absolute() || *name.begin() == "..") name = source.filename();
    if (!fs::is_directory(source)) {
      copy(source, name);
      return name;
    }
    const fs::path own = fs::canonical(folder_ / ".");
    for (auto entry = fs::recursive_directory_iterator(source); entry != fs::end(entry); ++entry) {
      if (entry->path() == own) entry.disable_recursion_pending();
      if (entry->is_regular_file())
        copy(entry->path(), name / entry->path().lexically_relative(source));
    }
    return name;
  }

  /// A first word that is a full path, and is followed by a file, is an interpreter of the hosts.
  std::string carry(UserCommand command) {
    const Words files = coordinator::files_named_in(command);
    const bool has_interpreter = files.size() > 1 && fs::path(command.words[0]).is_absolute();
    for (std::size_t i = has_interpreter ? 1 : 0; i < command.words.size(); ++i) {
      std::string& word = command.words[i];
      if (std::ranges::count(files, word) == 0 || (i == 0 && word.find('/') == std::string::npos))
        continue;
      word = "./" + carry(command.directory, word);
    }
    return command.text();
  }

 private:
  void copy(const fs::path& source, const fs::path& name) {
    const auto [earlier, is_new] = sources_.emplace(name.lexically_normal(), source);
    if (is_new) return folder_.copy(source, (program_folder / earlier->first).string());
    if (fs::equivalent(earlier->second, source)) return;
    throw InputError(fmt::format("{} and {} would both be carried as {}",
                                 quote(earlier->second.string()), quote(source.string()),
                                 quote(name.string())));
  }

  const Folder& folder_;
  std::map<fs::path, fs::path> sources_;
};

}  // namespace

void carry_programs(const Folder& folder, const Target& target, Plan& plan) {
  const DeployOptions& options = plan.options;
  if (!options.base_image.empty() && !target.has_containers()) {
    throw InputError("--base-image: only compose and kubernetes take it");
  }
  if (options.program.words.empty() && options.checker.words.empty()) {
    if (!options.program_files.empty())
      throw InputError("--program-file needs --program or --checker");
    return;
  }
  if (target.has_containers() && options.base_image.empty()) {
    throw InputError(fmt::format(
        "the containers hold nothing but chromesh, so they cannot run {}; give --base-image an "
        "image that has what it needs",
        quote((options.program.words.empty() ? options.checker : options.program).text())));
  }

  Carrier carrier(folder);
  for (const std::string& path : options.program_files) {
    if (!fs::exists(fs::path(options.program.directory) / path))
      throw InputError("--program-file: there is no " + quote(path));
    carrier.carry(options.program.directory, path);
  }
  Words& arguments = plan.coordinator_arguments;
  const std::string directory(target.has_containers() ? "/opt/chromesh/program" : program_folder);
  arguments.insert(arguments.end(), {"--program-dir", directory});
  if (!options.checker.words.empty())
    arguments.insert(arguments.end(), {"--checker", carrier.carry(options.checker)});
  if (options.program.words.empty()) return;

  const std::string command = carrier.carry(options.program);
  const wire::Micros timeout =
      timeout_seconds(*std::next(std::ranges::find(arguments, "--timeout")));
  arguments.insert(arguments.end(), {"--program", command});
  std::ranges::copy(
      coordinator::program_arguments({UserCommand::split(command), directory}, timeout),
      std::back_inserter(plan.daemon_arguments));
}

}  // namespace chromesh::deploy
