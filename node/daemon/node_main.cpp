#include "chromesh/node/daemon/node_main.hpp"

#include <fmt/format.h>
#include <getopt.h>
#include <sys/prctl.h>

#include <charconv>
#include <csignal>
#include <cstdlib>
#include <thread>

#include "chromesh/node/daemon/serve.hpp"
#include "chromesh/node/daemon/siblings.hpp"
#include "chromesh/node/daemon/signals.hpp"
#include "chromesh/node/daemon/state_folder.hpp"
#include "chromesh/protocol/text.hpp"
#include "chromesh/protocol/version.hpp"

namespace chromesh::daemon {
namespace {

struct Flag {
  const char* name;
  std::string_view value_name;
  /// The environment variable that stands in for it, if any.
  const char* variable;
  std::string_view help;
};

constexpr std::array<Flag, 13> flags{{
    {"coordinator", "HOST:PORT", "CHROMESH_COORDINATOR", "Where `chromesh coordinate` listens"},
    {"token-file", "FILE", "CHROMESH_TOKEN_FILE",
     "The shared secret, unless CHROMESH_TOKEN holds it"},
    {"bind", "ADDR", "CHROMESH_BIND", "The address of the vertices' UDP sockets"},
    {"advertise", "ADDR", "CHROMESH_ADVERTISE", "The address at which neighbors reach them"},
    {"first-port", "N", "CHROMESH_FIRST_PORT", "Use UDP ports N, N+1, ... (default: any)"},
    {"seat", "N", "CHROMESH_SEAT", "Which daemon to be, from 0 (default: any that is missing)"},
    {"state-dir", "DIR", "CHROMESH_STATE_DIR", "Keep a journal here, to rejoin after a restart"},
    {"wait", "SECONDS", "CHROMESH_WAIT", "How long to look for the coordinator (default: 600)"},
    {"threads", "K", nullptr, "Be K daemons, a thread each, on consecutive seats (default: 1)"},
    {"supervised", "", nullptr, "End with the parent or the connection, as `chromesh run` needs"},
    {"processes", "K", nullptr, "With --supervised: be K daemons, a process each"},
    {"version", "", nullptr, "Print the version"},
    {"help", "", nullptr, "Print this help"},
}};

void print_help() {
  fmt::print(
      "Hosts vertices for a chromesh coordinator.\n\n"
      "Usage: chromesh-node --coordinator HOST:PORT --token-file FILE [OPTIONS]\n\nOptions:\n");
  for (const Flag& flag : flags) {
    fmt::print("  {:<25}{}\n", fmt::format("--{} {}", flag.name, flag.value_name), flag.help);
    if (flag.variable != nullptr) fmt::print("{:27}(or set {})\n", "", flag.variable);
  }
  fmt::print(
      "\nBoth addresses default to the one from which the coordinator is reached.\n"
      "Exit status: 0 the run finished; 2 bad usage, or refused; 3 the run did not finish.\n\n"
      "Examples:\n"
      "  chromesh-node --coordinator head:7000 --token-file token\n"
      "  chromesh-node --coordinator [fd00::1]:7000 --token-file token --seat 3 --state-dir "
      "state\n");
}

/// The flags that were given, on the command line or else in the environment.
class Arguments {
 public:
  Arguments(int argc, char** argv) {
    std::array<option, flags.size() + 1> table{};
    for (std::size_t i = 0; i < flags.size(); ++i) {
      const int argument = flags[i].value_name.empty() ? no_argument : required_argument;
      table[i] = {flags[i].name, argument, nullptr, 0};
    }
    int index = 0;
    for (int found = 0; (found = getopt_long(argc, argv, ":h", table.data(), &index)) != -1;) {
      if (found == ':')
        throw std::invalid_argument(fmt::format("{} needs a value", argv[optind - 1]));
      if (found == '?') throw std::invalid_argument(fmt::format("no option {}", argv[optind - 1]));
      const char* name = found == 'h' ? "help" : flags[static_cast<std::size_t>(index)].name;
      values_[name] = optarg != nullptr ? optarg : "";
    }
    if (optind < argc) throw std::invalid_argument(fmt::format("unexpected '{}'", argv[optind]));
    // What the user's shell exports is not meant for the daemons of a local run.
    if (has("supervised")) return;
    for (const Flag& flag : flags) {
      const char* value = flag.variable != nullptr ? std::getenv(flag.variable) : nullptr;
      if (value != nullptr && *value != '\0') values_.emplace(flag.name, value);
    }
  }

  bool has(const std::string& name) const { return values_.contains(name); }
  std::string text(const std::string& name) const { return has(name) ? values_.at(name) : ""; }

  std::optional<std::uint32_t> number(const std::string& name, std::uint32_t least,
                                      std::uint32_t most) const {
    if (!has(name)) return {};
    const std::string& digits = values_.at(name);
    std::uint32_t value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error != std::errc{} || *end != '\0' || value < least || value > most) {
      throw std::invalid_argument(
          fmt::format("--{}: '{}' is not a whole number from {} to {}", name, digits, least, most));
    }
    return value;
  }

 private:
  std::map<std::string, std::string> values_;
};

void log_line(const std::string& line) {
  std::fputs(fmt::format("chromesh-node: {}\n", one_line(line)).c_str(), stderr);
}

wire::Token read_token(const Arguments& arguments) {
  if (arguments.has("token-file")) return wire::Token::from_file(arguments.text("token-file"));
  if (const char* text = std::getenv("CHROMESH_TOKEN")) return {text, "CHROMESH_TOKEN"};
  throw std::invalid_argument("--token-file is required");
}

ServeOptions prepare(const Arguments& arguments) {
  constexpr std::uint32_t billion = 1'000'000'000;
  if (!arguments.has("coordinator")) throw std::invalid_argument("--coordinator is required");
  if (arguments.has("first-port") && arguments.has("threads")) {
    throw std::invalid_argument("--first-port cannot go with --threads: the ports would overlap");
  }
  ServeOptions options;
  options.coordinator = wire::HostPort::parse(arguments.text("coordinator"));
  options.bind = arguments.text("bind");
  options.advertise = arguments.text("advertise");
  options.first_port =
      static_cast<std::uint16_t>(arguments.number("first-port", 1, 65535).value_or(0));
  options.seat = arguments.number("seat", 0, billion);
  options.state_dir = arguments.text("state-dir");
  if (const auto seconds = arguments.number("wait", 0, billion)) {
    options.patience = std::chrono::seconds(*seconds);
  }
  options.supervised = arguments.has("supervised");
  if (arguments.has("processes") && !(options.supervised && options.seat)) {
    throw std::invalid_argument("--processes needs --supervised and --seat");
  }
  const wire::Token token = read_token(arguments);
  options.tls = std::make_shared<wire::TlsContext>(wire::TlsContext::Role::daemon, token);
  if (!options.state_dir.empty()) const StateFolder usable(options.state_dir);
  if (const auto count = arguments.number("processes", 1, 4096)) {
    *options.seat += become_siblings(*count, *options.tls, token);
  }
  return options;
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

int node_main(int argc, char** argv, const std::vector<AlgorithmEntry>& algorithms) {
  ServeOptions options;
  std::uint32_t threads = 1;
  try {
    const Arguments arguments(argc, argv);
    if (arguments.has("help") || arguments.has("version")) {
      arguments.has("help") ? print_help() : fmt::print("chromesh-node {}\n", release());
      return 0;
    }
    threads = arguments.number("threads", 1, 1'000'000).value_or(1);
    options = prepare(arguments);
  } catch (const std::exception& error) {
    log_line(error.what());
    return raw(Ending::Kind::refused);
  }

  ignore_file_size_signal();
  // A log that nobody reads any more is no reason to leave the run.
  std::signal(SIGPIPE, SIG_IGN);
  raise_descriptor_limit();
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
