#include "chromesh/coordinator/main.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "chromesh/coordinator/audit/replay.hpp"
#include "chromesh/coordinator/cli/command_table.hpp"
#include "chromesh/coordinator/cli/parser.hpp"
#include "chromesh/node/coloring/algorithms.hpp"
#include "chromesh/node/daemon/node_main.hpp"
#include "chromesh/node/daemon/signals.hpp"
#include "chromesh/node/daemon/stepper.hpp"
#include "chromesh/topology/graph.hpp"

namespace chromesh {
namespace {

std::filesystem::path own_path(const char* typed) {
  std::error_code error;
  const std::filesystem::path path = std::filesystem::read_symlink("/proc/self/exe", error);
  return error ? std::filesystem::path(typed) : path;
}

int fail(cli::ExitStatus status, const std::string& cause) {
  std::fputs(fmt::format("error: {}\n", cause).c_str(), stderr);
  return raw(status);
}

}  // namespace

int main(int argc, char** argv, std::vector<AlgorithmEntry> algorithms) {
  const std::filesystem::path self = own_path(argv[0]);
  cli::Program program{std::move(algorithms), {self, "node"}};
  const bool stock = program.algorithms.empty();
  if (stock) program.daemon_command = {self.parent_path() / "chromesh-node"};
  for (AlgorithmEntry& entry : builtin_algorithms()) {
    if (program.find(entry.name) == nullptr) program.algorithms.push_back(std::move(entry));
  }
  if (!stock && argc > 1 && std::string_view(argv[1]) == "node") {
    return daemon::node_main(argc - 1, argv + 1, program.algorithms);
  }
  if (argc > 1 && argv[1] == coordinator::replay_argument) {
    coordinator::replay_main(argc, argv, program.algorithms);
  }

  daemon::ignore_file_size_signal();
  try {
    return raw(cli::dispatch(stock ? "chromesh" : self.filename().string(),
                             cli::command_table(program), argc, argv));
  } catch (const topology::InputError& error) {
    return fail(cli::ExitStatus::bad_input, error.what());
  } catch (const std::bad_alloc&) {
    return fail(cli::ExitStatus::unfinished, "out of memory");
  } catch (...) {
    return fail(cli::ExitStatus::unfinished, daemon::current_exception_text());
  }
}

}  // namespace chromesh
