#include "chromesh/coordinator/main.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "chromesh/coordinator/cli/commands.hpp"
#include "chromesh/coordinator/cli/terminal.hpp"
#include "chromesh/coordinator/tools/audit/replay.hpp"
#include "chromesh/node/coloring/algorithms.hpp"
#include "chromesh/node/daemon/node_main.hpp"
#include "chromesh/protocol/version.hpp"
#include "chromesh/support/help.hpp"
#include "chromesh/support/process.hpp"

namespace chromesh {
namespace {

std::filesystem::path own_path(const char* typed) {
  std::error_code error;
  const std::filesystem::path path = std::filesystem::read_symlink("/proc/self/exe", error);
  return error ? std::filesystem::path(typed) : path;
}

/// In the order of the help.
std::vector<Command> command_table(const coordinator::Executable& executable) {
  using namespace cli;
  return {run_command(executable),
          info_command(),
          verify_command(),
          generate_command(),
          coordinate_command(executable),
          deploy_command(executable),
          status_command(),
          sweep_command(executable),
          audit_command(executable),
          trace_command()};
}

std::string overview(const std::string& name, const std::vector<Command>& commands) {
  return program_help(
      name,
      "Colors a network's links with at most max degree + 1 colors, by messages between neighbors",
      commands,
      "Exit status: 0 done; 1 a coloring or an audit failed its check; 2 bad usage or input; 3 the "
      "run could not finish; 4 the model was violated.");
}

/// Runs the command that the arguments name, or prints the help or the version that they ask for.
ExitStatus dispatch(const std::string& name, const std::vector<Command>& commands, int argc,
                    const char* const* argv) {
  if (argc < 2) {
    cli::tell(overview(name, commands));
    return ExitStatus::bad_input;
  }
  const auto answer = [](const std::string& text) {
    cli::print_result(text);
    return ExitStatus::done;
  };
  const std::string first = argv[1];
  const bool wants_help = first == "--help" || first == "-h" || first == "help";
  if (first == "--version") return answer(fmt::format("chromesh {}\n", release()));
  if (wants_help && argc == 2) return answer(overview(name, commands));

  const Command& command = choose_named(argv[wants_help ? 2 : 1], commands, "command");
  if (wants_help) return answer(command_help(name, command));
  try {
    const Arguments arguments(command, argc - 1, argv + 1);
    if (arguments.wants_help()) return answer(command_help(name, command));
    arguments.apply();
  } catch (const UsageError& error) {
    throw InputError(fmt::format("{}; see `{} {} --help`", error.what(), name, command.name));
  }
  return command.run();
}

int fail(ExitStatus status, const std::string& cause) {
  cli::tell("error: " + cause + '\n');
  return raw(status);
}

}  // namespace

int main(int argc, char** argv, std::vector<AlgorithmEntry> algorithms) {
  const std::filesystem::path self = own_path(argv[0]);
  coordinator::Executable executable{std::move(algorithms), {self, "node"}};
  const bool stock = executable.algorithms.empty();
  if (stock) executable.daemon_command = {self.parent_path() / "chromesh-node"};
  for (AlgorithmEntry& entry : builtin_algorithms()) {
    if (executable.find(entry.name) == nullptr) executable.algorithms.push_back(std::move(entry));
  }
  if (!stock && argc > 1 && std::string_view(argv[1]) == "node") {
    return daemon::node_main(argc - 1, argv + 1, executable.algorithms);
  }
  if (argc > 1 && argv[1] == coordinator::replay_argument) {
    coordinator::replay_main(argc, argv, executable.algorithms);
  }

  ignore_file_size_signal();
  try {
    return raw(dispatch(stock ? "chromesh" : self.filename().string(), command_table(executable),
                        argc, argv));
  } catch (const InputError& error) {
    return fail(ExitStatus::bad_input, error.what());
  } catch (const std::bad_alloc&) {
    return fail(ExitStatus::unfinished, "out of memory");
  } catch (...) {
    return fail(ExitStatus::unfinished, current_exception_text());
  }
}

}  // namespace chromesh
