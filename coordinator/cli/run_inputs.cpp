#include "chromesh/coordinator/cli/run_inputs.hpp"

#include <fmt/format.h>

#include "chromesh/coordinator/cli/files/terminal.hpp"
#include "chromesh/coordinator/control/placement.hpp"
#include "chromesh/coordinator/faults/fault_file.hpp"
#include "chromesh/coordinator/launch/layout.hpp"
#include "chromesh/coordinator/launch/socket_run.hpp"
#include "chromesh/support/process.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/support/values.hpp"

namespace chromesh::cli {
namespace {

using coordinator::Mode;
using Text = const std::string&;

/// Remote daemons may sit in a scheduler's queue.
constexpr wire::Micros remote_join_timeout = std::chrono::minutes(10);

std::uint32_t small_whole(Text text, std::uint32_t least, std::uint32_t most) {
  return static_cast<std::uint32_t>(whole_between(text, least, most));
}

}  // namespace

RunInputs::RunInputs(const Program& program)
    : program_(program), algorithm_(&program.algorithms.at(0)) {
  options_.daemon_command = program.daemon_command;
}

void RunInputs::set_algorithm_option(const std::string& name, std::string_view value) {
  if (!options_.algorithm_options.emplace(name, whole_number(std::string(value))).second) {
    throw InputError(quote(name) + " is set twice");
  }
}

void RunInputs::add_problem_options(std::vector<Option>& options) {
  graph_.add_options(options);
  options.push_back({"--algorithm", "NAME",
                     "What the vertices run; the default is " + algorithm_->name,
                     [this](Text name) {
                       algorithm_ = program_.find(name);
                       algorithm_given_ = true;
                     }});
  for (const AlgorithmEntry& entry : program_.algorithms)
    options.back().choices.push_back(entry.name);
  initial_.add_options(options);

  const auto set_named = [this](Text text) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos) throw InputError("expected NAME=N");
    set_algorithm_option(text.substr(0, equals), std::string_view(text).substr(equals + 1));
  };
  options.insert(
      options.end(),
      {{"--colors", "N", "The palette: Δ+1 by default, more for fewer rounds, or Δ if bipartite",
        [this](Text text) { set_algorithm_option("colors", text); }},
       {"--step-length", "N", "The most edges in one step of a chain, in the first epoch",
        [this](Text text) { set_algorithm_option("step-length", text); }},
       {"--rounds", "N", "How many rounds heartbeat sends in",
        [this](Text text) { set_algorithm_option("rounds", text); }},
       {"--set",
        "NAME=N",
        "Any option of the algorithm; may be repeated",
        set_named,
        {},
        false,
        true},
       {"--bandwidth", "BITS",
        fmt::format("The cap per link and round, from {} to {}; the default is max(32, 8 log2 n)",
                    min_cap_bits, max_cap_bits),
        [this](Text text) { options_.cap_bits = small_whole(text, min_cap_bits, max_cap_bits); }},
       {"--id-seed", "N", "Permute the vertices' IDs, which otherwise follow their names",
        [this](Text text) { options_.id_seed = whole_number(text); }}});
}

void RunInputs::add_local_options(std::vector<Option>& options) {
  options.push_back(
      {"--mode", "MODE",
       "A thread or a process per vertex, a pool of threads, or no sockets at all; the default is "
       "thread, and pooled above 4096 vertices",
       [this](Text name) { mode_ = coordinator::local_mode(name); }, coordinator::local_modes()});
  options.push_back({"--daemons", "K", "The size of the pool, in mode pooled",
                     [this](Text text) { options_.daemons = small_whole(text, 1, 1'000'000); }});
  options.push_back({"--threads", "K",
                     "The threads of mode sim; the default is one per core, up to 4",
                     [this](Text text) { options_.threads = small_whole(text, 1, 256); }});
}

void RunInputs::add_remote_options(std::vector<Option>& options) {
  mode_ = Mode::remote;
  options.push_back(
      {"--listen",
       "HOST:PORT",
       "Where daemons connect: 0.0.0.0 for all of IPv4, [::] for IPv6 too, port 0 for any",
       [this](Text text) { options_.listen = wire::HostPort::parse(text); },
       {},
       true});
  options.push_back({"--daemons", "K",
                     "How many daemons share the vertices; needed unless the topology lists hosts",
                     [this](Text text) { options_.daemons = small_whole(text, 1, 1'000'000); }});
  options.push_back(
      path_option("--token-file", "The secret that every daemon must hold", token_path_));
  options.back().required = true;
  options.push_back({"--join-timeout", "SECONDS",
                     "How long to wait for the next daemon to join; the default is --timeout if "
                     "that is given, and else 600",
                     [this](Text text) { join_timeout_ = timeout_seconds(text); }});
}

void RunInputs::add_fault_options(std::vector<Option>& options) {
  options.push_back(path_option(
      "--faults", "Lose, delay and corrupt datagrams, and crash daemons, as this YAML file says",
      faults_path_));
  options.push_back(path_option("--state-dir",
                                "Keep journals here, so that killed processes can continue",
                                options_.state_dir));
  options.back().value_name = "DIR";
  options.insert(
      options.end(),
      {{"--resume", "", "Continue the run in --state-dir, if there is one, with its algorithm",
        [this](Text) { options_.resume = true; }},
       {"--max-rounds", "N", "Stop after this round, with the partial coloring so far",
        [this](Text text) { options_.max_rounds = round_number(text); }},
       {"--timeout", "SECONDS", "Give up when one round takes this long; the default is 30",
        [this](Text text) { timeout_ = timeout_seconds(text); }},
       {"--round-deadline", "MS", "Step without the messages that are this late, and lose them",
        [this](Text text) { options_.round_deadline = duration_ms(text); }}});
}

void RunInputs::adopt_journaled_algorithm() {
  const std::optional<std::string> name = coordinator::algorithm_to_resume(options_.state_dir);
  if (!name) return;
  algorithm_ = program_.find(*name);
  if (algorithm_ != nullptr) return;
  throw InputError(fmt::format("{} holds a run of algorithm {}, which this program does not have",
                               printable(options_.state_dir), quote(*name)));
}

topology::Graph RunInputs::load() {
  if (!token_path_.empty()) {
    options_.token = wire::Token::from_file(token_path_);
  }
  if (mode_) {
    options_.mode = *mode_;
    coordinator::check_mode(options_);
  }
  if (options_.resume && !algorithm_given_) adopt_journaled_algorithm();
  topology::Graph graph = graph_.load();
  if (mode_ == Mode::remote) {
    options_.daemons = coordinator::daemons_for_hosts(graph, options_.daemons);
    if (options_.daemons == 0)
      throw InputError("--daemons is required, as the graph lists no hosts");
  }
  if (initial_.given()) {
    const auto colors = options_.algorithm_options.find("colors");
    options_.initial = initial_.load(graph, colors == options_.algorithm_options.end()
                                                ? std::nullopt
                                                : std::optional(colors->second));
  }
  if (!faults_path_.empty()) options_.faults = coordinator::read_faults({faults_path_}, graph);

  if (!mode_) {
    options_.mode = coordinator::default_mode(options_, graph.vertices(), raise_descriptor_limit());
  }
  if (timeout_) options_.timeout = *timeout_;
  options_.join_timeout = mode_ == Mode::remote
                              ? join_timeout_.value_or(timeout_.value_or(remote_join_timeout))
                              : std::max(options_.join_timeout, options_.timeout);
  return graph;
}

std::vector<std::pair<std::string, std::string>> RunInputs::paths() const {
  return {{"the graph", graph_.path()},
          {"--initial", initial_.path()},
          {"--faults", faults_path_},
          {"--token-file", token_path_}};
}

std::string RunInputs::describe_algorithms() const {
  std::string table = "Algorithms:";
  for (const AlgorithmEntry& entry : program_.algorithms) {
    table += fmt::format("\n  {:<12}{}", entry.name, entry.summary);
  }
  return table;
}

}  // namespace chromesh::cli
