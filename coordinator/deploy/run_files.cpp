#include "chromesh/coordinator/deploy/run_files.hpp"

#include "chromesh/support/text.hpp"
#include "chromesh/support/values.hpp"
#include "chromesh/topology/write.hpp"

namespace chromesh::deploy {

void RunFiles::forward(Option& option) {
  const bool flag = option.value_name.empty();
  option.set = [this, name = option.name, flag, set = option.set](const std::string& text) {
    set(text);
    forwarded_.push_back(name);
    if (!flag) forwarded_.push_back(text);
  };
}

void RunFiles::add_problem_options(std::vector<Option>& options) {
  // The graph and the initial coloring are written anew, so how they were read is left behind.
  std::vector<Option> of_files;
  cli::GraphInput graph;
  cli::InitialInput initial;
  graph.add_options(of_files);
  initial.add_options(of_files);

  std::vector<Option> all;
  inputs_.add_problem_options(all);
  for (Option& option : all) {
    if (std::ranges::count(of_files, option.name, &Option::name) == 0) forward(option);
    options.push_back(std::move(option));
  }
}

void RunFiles::add_limit_options(std::vector<Option>& options) {
  std::vector<Option> all;
  inputs_.add_fault_options(all);
  all.push_back(
      {"--join-timeout", "SECONDS",
       "How long to wait for the next daemon to join; the default is 600, and on Kubernetes 1200",
       [](const std::string& text) { timeout_seconds(text); }});
  for (Option& option : all) {
    if (option.name == "--state-dir" || option.name == "--resume") continue;
    if (option.name == "--timeout") {
      option.help =
          "Give up when one round takes this long; the default is 120, and on Kubernetes 1200";
    }
    if (option.name == "--faults") {
      option.set = [this, set = option.set](const std::string& path) {
        set(faults_path_ = path);
        const std::filesystem::file_status status = std::filesystem::status(path);
        if (path != "-" && (!exists(status) || is_regular_file(status))) return;
        throw InputError(quote(path) + " must be a file, as it is copied");
      };
    } else {
      forward(option);
    }
    options.push_back(std::move(option));
  }
}

Words RunFiles::write(const Folder& folder, const topology::Graph& graph, std::uint32_t daemons,
                      Patience patience) {
  using topology::Format;
  // JSON is the faster to read, but only YAML holds hosts.
  const Format format = graph.hosts.empty() ? Format::json : Format::yaml;
  const std::string graph_name = graph.hosts.empty() ? "input/graph.json" : "input/graph.yaml";
  folder.stream(graph_name, [&](std::ostream& out) { write_graph(out, graph, format); });
  Words arguments{"coordinate", graph_name, "--daemons", std::to_string(daemons)};
  const auto add = [&](const char* option, const std::string& value) {
    if (std::ranges::count(arguments, option) > 0) return;
    arguments.insert(arguments.end(), {option, value});
  };
  arguments.insert(arguments.end(), forwarded_.begin(), forwarded_.end());

  if (const topology::Coloring& initial = inputs_.options().initial; !initial.empty()) {
    folder.stream("input/initial.json",
                  [&](std::ostream& out) { write_coloring(out, graph, initial, Format::json); });
    add("--initial", "input/initial.json");
  }
  if (!faults_path_.empty()) {
    folder.copy(faults_path_, "input/faults.yaml");
    add("--faults", "input/faults.yaml");
  }
  add("--timeout", std::to_string(patience.round_seconds));
  add("--join-timeout", std::to_string(patience.join_seconds));

  folder.make("results");
  add("--out", "results/coloring.csv");
  add("--stats", "results/stats.json");
  add("--timings", "results/timings.csv");
  add("--state-dir", "state");
  arguments.emplace_back("--resume");
  return arguments;
}

}  // namespace chromesh::deploy
