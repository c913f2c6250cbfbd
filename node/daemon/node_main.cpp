#include "chromesh/node/daemon/node_main.hpp"

#include <fmt/format.h>
#include <malloc.h>
#include <sys/prctl.h>

#include <csignal>
#include <cstdlib>
#include <thread>

#include "chromesh/node/daemon/serve.hpp"
#include "chromesh/node/daemon/siblings.hpp"
#include "chromesh/node/daemon/state_folder.hpp"
#include "chromesh/node/program/external/external_program.hpp"
#include "chromesh/protocol/version.hpp"
#include "chromesh/support/help.hpp"
#include "chromesh/support/line_process.hpp"
#include "chromesh/support/log.hpp"
#include "chromesh/support/process.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::daemon {
namespace {

/// What the command line says.
struct Settings {
  ServeOptions serve;
  std::optional<std::string> token_path;
  std::optional<std::uint32_t> threads;
  std::optional<std::uint32_t> processes;
  bool version = false;
  UserCommand program;
  wire::Micros program_timeout = std::chrono::seconds(20);
};

Command node_command(Settings& settings) {
  constexpr std::uint32_t billion = 1'000'000'000;
  const auto or_set = [](const char* variable, Option option) {
    option.variable = variable;
    return option;
  };
  const auto seconds = [](std::string_view text) {
    return std::chrono::seconds(whole_between(text, 0, billion));
  };
  ServeOptions& serve = settings.serve;
  // `chromesh run` gives its own daemons @NAME.
  const auto address = [&serve](std::string_view text) {
    if (text.size() < 2 || text[0] != '@') return wire::HostPort::parse(text);
    serve.local_socket = text.substr(1);
    return wire::HostPort{};
  };
  return {
      .name = "",
      .summary = "Hosts vertices for a chromesh coordinator",
      .details =
          "Both addresses default to the one from which the coordinator is reached.\n"
          "Exit status: 0 the run finished; 2 bad usage, or refused; 3 the run did not finish.",
      .examples = {"chromesh-node --coordinator head:7000 --token-file token",
                   "chromesh-node --coordinator [fd00::1]:7000 --token-file token --seat 3 "
                   "--state-dir state"},
      .options =
          {
              timestamps_option(),
              or_set("CHROMESH_COORDINATOR",
                     required(parsed_option("--coordinator", "HOST:PORT",
                                            "Where `chromesh coordinate` listens",
                                            serve.coordinator, address))),
              or_set("CHROMESH_TOKEN_FILE",
                     text_option("--token-file", "FILE",
                                 "The shared secret, unless CHROMESH_TOKEN holds it",
                                 settings.token_path)),
              or_set("CHROMESH_BIND",
                     text_option("--bind", "ADDR", "The address of the vertices' UDP sockets",
                                 serve.bind)),
              or_set("CHROMESH_ADVERTISE",
                     text_option("--advertise", "ADDR", "The address at which neighbors reach them",
                                 serve.advertise)),
              or_set("CHROMESH_FIRST_PORT",
                     parsed_option("--first-port", "N", "Use UDP ports N, N+1, ... (default: any)",
                                   serve.first_port, between<std::uint16_t>(1, 65535))),
              or_set("CHROMESH_SEAT",
                     parsed_option("--seat", "N",
                                   "Which daemon to be, from 0 (default: any that is missing)",
                                   serve.seat, between(0, billion))),
              or_set(
                  "CHROMESH_STATE_DIR",
                  text_option("--state-dir", "DIR",
                              "Keep a journal here, to rejoin after a restart", serve.state_dir)),
              or_set("CHROMESH_WAIT",
                     parsed_option("--wait", "SECONDS",
                                   "How long to look for the coordinator (default: 600)",
                                   serve.patience, seconds)),
              or_set("CHROMESH_PROGRAM",
                     parsed_option("--program", "COMMAND",
                                   "What the vertices run, if the coordinator has --program",
                                   settings.program.words, UserCommand::split)),
              text_option("--program-dir", "DIR", "Where that runs (default: here)",
                          settings.program.directory),
              parsed_option("--program-timeout", "SECONDS",
                            "How long it may take over an answer (default: 20)",
                            settings.program_timeout, timeout_seconds),
              parsed_option("--threads", "K",
                            "Be K daemons, a thread each, on consecutive seats (default: 1)",
                            settings.threads, between(1, 1'000'000)),
              flag_option("--supervised",
                          "End with the parent or the connection, as `chromesh run` needs",
                          serve.supervised),
              parsed_option("--processes", "K", "With --supervised: be K daemons, a process each",
                            settings.processes, between(1, 4096)),
              flag_option("--version", "Print the version", settings.version),
          },
      .lenient = true};
}

void log_line(const std::string& line) {
  write_log(fmt::format("chromesh-node: {}\n", printable(line)));
}

wire::Token read_token(const Settings& settings) {
  if (settings.token_path) return wire::Token::from_file(*settings.token_path);
  if (const char* text = std::getenv("CHROMESH_TOKEN")) return {text, "CHROMESH_TOKEN"};
  throw InputError("--token-file is required");
}

void prepare(Settings& settings) {
  ServeOptions& options = settings.serve;
  if (options.first_port != 0 && settings.threads) {
    throw InputError("--first-port cannot go with --threads: the ports would overlap");
  }
  if (settings.processes && !(options.supervised && options.seat)) {
    throw InputError("--processes needs --supervised and --seat");
  }
  if (!settings.program.words.empty()) settings.program.check_exists();
  const wire::Token token = read_token(settings);
  options.tls = std::make_shared<wire::TlsContext>(wire::TlsContext::Role::daemon, token);
  if (!options.state_dir.empty()) const StateFolder usable(options.state_dir);
  if (settings.processes)
    *options.seat += become_siblings(*settings.processes, *options.tls, token);
}

int serve_threads(const ServeOptions& options, std::uint32_t count,
                  const std::vector<AlgorithmEntry>& algorithms) {
  std::vector<int> statuses(count);
  const auto serve_one = [&](std::uint32_t index) {
    ServeOptions own = options;
    if (own.seat) *own.seat += index;
    const Ending ending = serve(own, algorithms);
    if (!options.supervised || ending.untold) log_line(ending.reason);
    statuses[index] = raw(ending.kind);
    // The coordinator learns of this only from the end of the process.
    if (options.supervised && ending.untold) std::_Exit(statuses[index]);
  };
  {
    std::vector<std::jthread> threads;
    try {
      for (std::uint32_t index = 1; index < count; ++index) threads.emplace_back(serve_one, index);
    } catch (const std::system_error& error) {
      log_line(fmt::format("cannot start {} threads: {}", count, error.code().message()));
      std::_Exit(raw(Ending::Kind::unfinished));
    }
    serve_one(0);
  }
  return std::ranges::max(statuses);
}

}  // namespace

int node_main(int argc, char** argv, std::vector<AlgorithmEntry> algorithms) {
  Settings settings;
  try {
    const Command command = node_command(settings);
    Arguments arguments(command, argc, argv);
    if (arguments.wants_help() || arguments.has("--version")) {
      fmt::print("{}", arguments.wants_help() ? command_help("chromesh-node", command)
                                              : fmt::format("chromesh-node {}\n", release()));
      return 0;
    }
    // What the user's shell exports is not meant for the daemons of a local run.
    if (!arguments.has("--supervised")) arguments.add_environment();
    arguments.apply();
    prepare(settings);
  } catch (const std::exception& error) {
    log_line(error.what());
    return raw(Ending::Kind::refused);
  }

  if (!settings.program.words.empty())
    algorithms.insert(algorithms.begin(),
                      external_algorithm(settings.program, settings.program_timeout));
  ServeOptions& options = settings.serve;
  const std::uint32_t threads = settings.threads.value_or(1);
  ignore_file_size_signal();
  // A log that nobody reads any more is no reason to leave the run.
  std::signal(SIGPIPE, SIG_IGN);
  raise_descriptor_limit();
#ifdef M_MMAP_THRESHOLD
  // Left alone, glibc raises this, and then keeps the memory of the assignment for the whole run.
  mallopt(M_MMAP_THRESHOLD, 128 * 1024);
#endif
  if (!options.supervised) {
    options.stop = &catch_stop_signals();
    options.log = log_line;
    return serve_threads(options, threads, algorithms);
  }
  // If the parent is dead already, the connection fails and that ends the daemon.
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const int status = serve_threads(options, threads, algorithms);
  // An orderly exit would have each sibling copy all the memory that they share, just to free it.
  std::fflush(nullptr);
  std::_Exit(status);
}

}  // namespace chromesh::daemon
