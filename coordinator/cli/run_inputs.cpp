#include "chromesh/coordinator/cli/run_inputs.hpp"

#include <fmt/format.h>

#include "chromesh/coordinator/control/placement.hpp"
#include "chromesh/coordinator/engines/run.hpp"
#include "chromesh/coordinator/engines/sockets/layout.hpp"
#include "chromesh/coordinator/engines/sockets/socket_run.hpp"
#include "chromesh/coordinator/problems/coloring/initial.hpp"
#include "chromesh/coordinator/tools/fault_file.hpp"
#include "chromesh/coordinator/tools/user_program.hpp"
#include "chromesh/node/program/external/external_program.hpp"
#include "chromesh/support/process.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::cli {
namespace {

constexpr std::uint32_t most_assumed = 100'000'000;

}  // namespace

RunInputs::RunInputs(const Executable& executable) : executable_(executable) {
  engine_.daemon_command = executable.daemon_command;
}

void RunInputs::set_algorithm_option(const std::string& name, const std::string& value,
                                     bool is_vertex) {
  if (option_texts_.contains(name) || job_.vertex_options.contains(name))
    throw InputError(quote(name) + " is set twice");
  const auto names_vertex = [&](const AlgorithmEntry& entry) {
    return std::ranges::count(entry.vertex_options, name) > 0;
  };
  if (!is_vertex && std::ranges::none_of(executable_.algorithms, names_vertex)) whole_number(value);
  (is_vertex ? job_.vertex_options : option_texts_)[name] = value;
}

std::vector<Option> RunInputs::file_options() {
  return joined({graph_input_.options(),
                 {path_option("--initial",
                              "Start from this coloring, which may be partial or of an older graph",
                              initial_path_)}});
}

std::vector<Option> RunInputs::job_options() {
  Option algorithm =
      parsed_option("--algorithm", "NAME",
                    "What the vertices run; the default is " + executable_.algorithms.at(0).name,
                    algorithm_, [this](const std::string& name) { return executable_.find(name); });
  algorithm.choices = names_in(executable_.algorithms);
  const auto of_algorithm = [this](const std::string& name, const char* help) {
    return Option{"--" + name, "N", help,
                  [this, name](const std::string& text) { set_algorithm_option(name, text); }};
  };
  const auto assignment = [this](const char* name, const char* form, const char* help,
                                 bool is_vertex) {
    Option option{name, form, help, [this, form, is_vertex](const std::string& text) {
                    const std::size_t equals = text.find('=');
                    if (equals == std::string::npos)
                      throw InputError(std::string("expected ") + form);
                    set_algorithm_option(text.substr(0, equals), text.substr(equals + 1),
                                         is_vertex);
                  }};
    option.repeats = true;
    return option;
  };
  return {
      algorithm,
      parsed_option("--program", "COMMAND",
                    "Have the vertices run this, in any language, by JSON lines on its standard "
                    "input and output",
                    program_.words, UserCommand::split),
      parsed_option("--checker", "COMMAND", "Have this judge the outputs, which it gets as JSON",
                    checker_.words, UserCommand::split),
      {"--program-dir", "DIR", "Where those two run; the default is here",
       [this](const std::string& path) { program_.directory = checker_.directory = path; }},
      text_option("--vertex-input", "ATTRIBUTE",
                  "Give each program this whole number of its vertex", job_.vertex_input),
      text_option(
          "--edge-input", "ATTRIBUTE",
          "Give each program this attribute or column of its edges, a whole number for each port",
          job_.edge_input),
      of_algorithm("colors",
                   "The palette: Δ+1 by default, more for fewer rounds, or Δ if bipartite"),
      of_algorithm("step-length", "The most edges in one step of a chain, in the first epoch"),
      of_algorithm("rounds", "How many rounds heartbeat sends in"),
      assignment("--set", "NAME=N", "Any option of the algorithm; may be repeated", false),
      assignment("--set-vertex", "NAME=VERTEX",
                 "Set an option to the ID of the vertex with that name; may be repeated", true),
      parsed_option("--bandwidth", "BITS",
                    fmt::format("The cap per link and round, from {} to {}; the default is 8 times "
                                "the bits of an ID, and at least 32",
                                min_cap_bits, max_cap_bits),
                    job_.cap_bits, between(min_cap_bits, max_cap_bits)),
      parsed_option("--id-seed", "N",
                    "Permute the vertices' IDs, which otherwise follow their names", job_.id_seed,
                    whole_number),
      parsed_option("--id-bits", "N", "Scatter the IDs over the numbers of N bits, by --id-seed",
                    job_.id_bits, between(1, 32)),
      parsed_option("--port-seed", "N",
                    "Shuffle each vertex's ports, which otherwise follow the neighbors' IDs",
                    job_.port_seed, whole_number),
      parsed_option("--assume-vertices", "N", "Tell the programs this bound in place of n",
                    job_.assumed_vertices, between(1, most_assumed)),
      parsed_option("--assume-degree", "D",
                    "Tell the programs this bound in place of Δ; the palette follows it",
                    job_.assumed_degree, between(0, most_assumed))};
}

std::vector<Option> RunInputs::local_options() {
  Option mode = parsed_option(
      "--mode", "MODE",
      "A thread or a process per vertex, a pool of threads, a simulated network and clock, or no "
      "network at all; the default is thread, and pooled above 4096 vertices",
      mode_, local_mode);
  mode.choices = local_modes();
  return {mode,
          parsed_option("--daemons", "K",
                        "How many daemons share the vertices, in mode pooled or virtual",
                        engine_.daemons, daemon_count),
          parsed_option("--threads", "K",
                        "The threads of mode sim; the default is one per core, up to 4",
                        engine_.threads, between(1, 256))};
}

std::vector<Option> RunInputs::remote_options() {
  mode_ = Mode::remote;
  return {
      required(parsed_option(
          "--listen", "HOST:PORT",
          "Where daemons connect: 0.0.0.0 for all of IPv4, [::] for IPv6 too, port 0 for any",
          engine_.listen, wire::HostPort::parse)),
      parsed_option("--daemons", "K",
                    "How many daemons share the vertices; needed unless the topology lists hosts",
                    engine_.daemons, daemon_count),
      required(path_option("--token-file", "The secret that every daemon must hold", token_path_)),
      join_timeout_option("--timeout if that is given, and else 600")};
}

Option RunInputs::faults_option() {
  return path_option(
      "--faults",
      "Lose, delay and corrupt datagrams, and slow or crash daemons, as this YAML file says",
      faults_path_);
}

std::vector<Option> RunInputs::recovery_options() {
  return {path_option("--state-dir", "Keep journals here, so that killed processes can continue",
                      engine_.state_dir, "DIR"),
          flag_option("--resume",
                      "Continue the run in --state-dir, if there is one, with its algorithm",
                      engine_.resume)};
}

std::vector<Option> RunInputs::limit_options(const std::string& timeout) {
  Option on_loss = parsed_option("--on-loss", "ACTION",
                                 "Whether a link or daemon that stays silent past --timeout ends "
                                 "the run, or leaves the graph; the default is stop",
                                 job_.continue_on_loss,
                                 [](const std::string& action) { return action == "continue"; });
  on_loss.choices = {"stop", "continue"};
  return {
      parsed_option("--max-rounds", "N", "Stop after this round, with the partial coloring so far",
                    job_.max_rounds, round_number),
      parsed_option("--timeout", "SECONDS",
                    "Give up when one round takes this long; the default is " + timeout, timeout_,
                    timeout_seconds),
      on_loss,
      parsed_option("--round-deadline", "MS",
                    "Step without the messages that are this late, and lose them",
                    job_.round_deadline, duration_ms)};
}

Option RunInputs::join_timeout_option(const std::string& otherwise) {
  return parsed_option("--join-timeout", "SECONDS",
                       "How long to wait for the next daemon to join; the default is " + otherwise,
                       join_timeout_, timeout_seconds);
}

const AlgorithmEntry& RunInputs::named_algorithm() const {
  if (algorithm_ != nullptr) return *algorithm_;
  const auto name = engine_.resume ? algorithm_to_resume(engine_.state_dir) : std::nullopt;
  if (!name) return executable_.algorithms[0];
  if (const AlgorithmEntry* journaled = executable_.find(*name)) return *journaled;
  if (*name == external_algorithm_name)
    throw InputError(printable(engine_.state_dir) +
                     " holds a run of a --program, which must be given again");
  throw InputError(fmt::format("{} holds a run of algorithm {}, which this program does not have",
                               printable(engine_.state_dir), quote(*name)));
}

void RunInputs::settle_algorithm() {
  if (program_.words.empty()) entry_ = named_algorithm();
  for (const auto& [name, text] : option_texts_) {
    if (std::ranges::count(entry_.vertex_options, name) > 0) {
      job_.vertex_options[name] = text;
    } else {
      job_.algorithm_options[name] = whole_number(text);
    }
  }
  if (!program_.words.empty()) {
    if (algorithm_ != nullptr) throw InputError("--program takes the place of --algorithm");
    entry_ = program_algorithm(program_, job_, engine_);
  }
  if (!checker_.words.empty()) add_checker(entry_, checker_);
}

Job RunInputs::load(Observer& observer) {
  if (!token_path_.empty()) engine_.token = wire::Token::from_file(token_path_);
  if (mode_) {
    engine_.mode = *mode_;
    check_mode(engine_, job_);
  }
  if (timeout_) engine_.timeout = *timeout_;
  settle_algorithm();
  std::optional<topology::YamlFile> plan;
  std::vector<std::string> attributes;
  if (!faults_path_.empty()) {
    plan.emplace(topology::Source{faults_path_});
    for (const std::string& warning : plan->warnings()) observer.warning(warning);
    attributes = edge_attributes_in(plan->root());
  }
  if (!job_.edge_input.empty() && std::ranges::count(attributes, job_.edge_input) == 0)
    attributes.push_back(job_.edge_input);
  graph_input_.keep_edge_attributes(std::move(attributes));
  graph_input_.keep_vertex_attribute(job_.vertex_input);
  graph_ = graph_input_.load();
  if (mode_ == Mode::remote) {
    engine_.daemons = daemons_for_hosts(graph_, engine_.daemons);
    if (engine_.daemons == 0)
      throw InputError("--daemons is required, as the graph lists no hosts");
  }
  if (!initial_path_.empty()) {
    std::optional<std::uint64_t> colors;
    if (job_.assumed_degree) colors = *job_.assumed_degree + 1;
    if (job_.algorithm_options.contains("colors")) colors = job_.algorithm_options.at("colors");
    job_.initial = read_initial(initial_path_, graph_, colors, observer);
  }
  if (plan) job_.faults = read_faults(*plan, graph_);
  if (job_.faults.delays_links() && !job_.faults.control) {
    observer.note("The plan delays links, but not the control path; its key 'control' would.");
  }
  if (!mode_)
    engine_.mode = default_mode(engine_, job_.faults, job_.faults.vertices_ever(graph_),
                                raise_descriptor_limit());

  if (!mode_ && !program_.words.empty())
    engine_.mode = default_program_mode(engine_.mode, graph_.vertices());

  // Remote daemons may sit in a scheduler's queue.
  constexpr wire::Micros remote_join_timeout = std::chrono::minutes(10);
  engine_.join_timeout = mode_ == Mode::remote
                             ? join_timeout_.value_or(timeout_.value_or(remote_join_timeout))
                             : std::max(engine_.join_timeout, engine_.timeout);
  return {graph_, entry_, std::move(job_)};
}

NamedPaths RunInputs::paths() const {
  NamedPaths paths{{"the graph", graph_path()},
                   {"--initial", initial_path_},
                   {"--faults", faults_path_},
                   {"--token-file", token_path_}};
  for (std::string& file : files_named_in(program_))
    paths.emplace_back("--program", std::move(file));
  for (std::string& file : files_named_in(checker_))
    paths.emplace_back("--checker", std::move(file));
  return paths;
}

}  // namespace chromesh::cli
