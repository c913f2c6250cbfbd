#include "chromesh/coordinator/tools/deploy/deploy.hpp"

#include <fmt/format.h>

#include <ostream>

#include "chromesh/coordinator/control/partition.hpp"
#include "chromesh/coordinator/tools/deploy/image.hpp"
#include "chromesh/coordinator/tools/deploy/program_files.hpp"
#include "chromesh/protocol/version.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/topology/write.hpp"

namespace chromesh::deploy {
namespace {

/// Each vertex takes one of an address's 28,232 ephemeral ports.
constexpr std::uint32_t most_vertices_per_daemon = 25'000;

void write_placement(std::ostream& out, const Plan& plan) {
  out << "vertex,daemon\n";
  for (std::uint32_t position = 0; position < plan.network.vertices(); ++position) {
    const VertexId vertex = plan.network.id_at(position);
    out << topology::csv_cell(plan.network.name(vertex)) << ',' << plan.placement.seat_of(vertex)
        << '\n';
  }
}

void write_settings(const Folder& folder, const Plan& plan, Values settings) {
  settings.insert(
      {{"name", plan.name}, {"daemons", std::to_string(plan.daemons())}, {"port", plan.port()}});
  if (exists(folder / "role.sh")) {
    settings["coordinator_arguments"] = shell_array(plan.coordinator_arguments);
    settings["daemon_arguments"] = shell_array(plan.daemon_arguments);
  }
  std::string text = "# What sets this run apart. The scripts beside it read these variables.\n";
  for (const auto& [variable, value] : settings) text += fmt::format("{}={}\n", variable, value);
  folder.write("settings.sh", text);
}

std::uint32_t count_daemons(const Target& target, const topology::Graph& graph,
                            const DeployOptions& options) {
  const std::uint32_t vertices = graph.vertices();
  if (vertices == 0) throw InputError("the graph has no vertices, so there is nothing to deploy");
  const std::uint32_t fewest = (vertices - 1) / most_vertices_per_daemon + 1;
  std::uint32_t usual = std::max(target.usual_daemons, fewest);
  if (target.name == "ssh") {
    if (options.machines.empty()) throw InputError("ssh needs an --inventory of hosts");
    usual = static_cast<std::uint32_t>(options.machines.size());
  }
  const std::uint32_t asked = coordinator::daemons_for_hosts(graph, options.daemons);
  const std::uint32_t daemons = asked > 0 ? asked : std::min(usual, vertices);
  if (daemons > vertices) {
    throw InputError(fmt::format("--daemons {} is more than the graph's {}", daemons,
                                 count_of(vertices, "vertex", "vertices")));
  }
  if (daemons > target.most_daemons) {
    throw InputError(fmt::format("{} runs at most {} daemons, not {}; choose fewer with --daemons",
                                 target.name, target.most_daemons, daemons));
  }
  for (const topology::Host& host : graph.hosts) {
    if (host.vertices.size() <= most_vertices_per_daemon) continue;
    throw InputError(fmt::format("host {} has {} vertices, but UDP ports for {}", quote(host.name),
                                 host.vertices.size(), most_vertices_per_daemon));
  }
  if (daemons < fewest) {
    throw InputError(fmt::format(
        "a daemon has UDP ports for {} vertices, so this graph needs --daemons {} or more",
        most_vertices_per_daemon, fewest));
  }
  return daemons;
}

void refuse_shared_names(const DeployOptions& options) {
  std::map<std::string_view, std::string_view> owners{{failure_file_name, "--failure-file"}};
  for (const auto& [option, name] : options.results) {
    const auto [owner, is_new] = owners.emplace(name, option);
    if (is_new) continue;
    throw InputError(fmt::format("the coordinator's {} and {} would both write results/{}",
                                 owner->second, option, name));
  }
}

/// Writes input/ and makes results/. Returns the coordinator's arguments that go with them.
Words write_inputs(const Folder& folder, const coordinator::Job& job, const DeployOptions& options,
                   std::uint32_t daemons, Patience patience) {
  using topology::Format;
  const topology::Graph& graph = job.graph;
  // JSON is the faster to read, but only YAML holds hosts.
  const Format format = graph.hosts.empty() ? Format::json : Format::yaml;
  const std::string graph_name = graph.hosts.empty() ? "input/graph.json" : "input/graph.yaml";
  folder.stream(graph_name, [&](std::ostream& out) { write_graph(out, graph, format); });
  Words arguments{"coordinate", graph_name, "--daemons", std::to_string(daemons)};
  const auto add = [&](const std::string& option, const std::string& value) {
    if (std::ranges::count(arguments, option) > 0) return;
    arguments.insert(arguments.end(), {option, value});
  };
  arguments.insert(arguments.end(), options.arguments.begin(), options.arguments.end());

  if (topology::Coloring initial = job.options.initial; !initial.empty()) {
    initial.resize(graph.edges.size());
    folder.stream("input/initial.json",
                  [&](std::ostream& out) { write_coloring(out, graph, initial, Format::json); });
    add("--initial", "input/initial.json");
  }
  if (!options.faults_path.empty()) {
    folder.copy(options.faults_path, "input/faults.yaml");
    add("--faults", "input/faults.yaml");
  }
  add("--timeout", std::to_string(patience.round_seconds));
  add("--join-timeout", std::to_string(patience.join_seconds));

  folder.make("results");
  for (const auto& [option, name] : options.results) add(option, "results/" + name);
  add("--state-dir", "state");
  arguments.insert(arguments.end(), {"--resume", "--timestamps"});
  return arguments;
}

std::string instructions(const Target& target, const Plan& plan, const std::string& script) {
  return fmt::format(
      "{0}: {1} on {2}, for {3}.\n\n"
      "  {4}{5} launch     # {6}\n"
      "  {4}{5} status     # the round, the rate, and what is waited for; takes --json\n"
      "  {4}{5} fetch      # wait for the end, and leave the coloring in results/\n"
      "  {4}{5} teardown   # stop and remove all but results/ and logs/\n",
      plan.name, count_of(plan.network.vertices(), "vertex", "vertices"),
      count_of(plan.daemons(), "daemon"), target.name, target.command_prefix,
      printable(shell_word(script.starts_with('-') ? "./" + script : script)), target.launch_note);
}

void write_files(const Folder& folder, const Target& target, const Plan& plan) {
  folder.write("token", plan.token + '\n', Access::secret);
  folder.make("logs");
  folder.stream("placement.csv", [&](std::ostream& out) { write_placement(out, plan); });
  folder.write("common.sh", embedded("scripts/common.sh"));
  folder.write("run.sh", embedded(fmt::format("{}/run.sh", target.name)), Access::executable);
  folder.write("README.txt", instructions(target, plan, "./run.sh"));
  Values settings = target.write(plan, folder);
  settings["loader"] =
      shell_word(write_image(folder, plan.options.daemon_command.at(0), plan.options.base_image));
  write_settings(folder, plan, std::move(settings));
}

}  // namespace

std::string write_deployment(Folder& folder, const Target& target, const coordinator::Job& job,
                             DeployOptions options, coordinator::Observer& observer) {
  const topology::Graph& graph = job.network.graph();
  refuse_shared_names(options);
  const std::string id = wire::Token::random().text().substr(0, 8);
  if (target.name == "kubernetes" && options.image.empty()) {
    // Under a tag that another folder has used, a node may still hold that folder's programs.
    options.image = fmt::format("chromesh:{}-{}", release(), id);
    observer.warning("without --image, you must load " + options.image +
                     " into the cluster yourself");
  }
  if (target.name == "kubernetes" && !graph.hosts.empty()) {
    observer.warning("each of the topology's hosts is a pod, and Kubernetes chooses its node");
  }
  if (target.name == "ssh" && !graph.hosts.empty())
    options.machines = machines_for(graph.hosts, options.machines);

  const std::uint32_t daemons = count_daemons(target, graph, options);
  const coordinator::Placement placement(job.network, daemons, partition(job.network, daemons));
  Plan plan{"chromesh-" + id,
            wire::Token::random().text(),
            job.network,
            placement,
            options,
            write_inputs(folder, job, options, placement.seats(), target.patience),
            {options.daemon_command.begin() + 1, options.daemon_command.end()}};
  plan.daemon_arguments.insert(plan.daemon_arguments.end(),
                               {"--state-dir", "state", "--timestamps"});
  carry_programs(folder, target, plan);
  write_files(folder, target, plan);
  folder.keep();
  return instructions(target, plan, folder / "run.sh");
}

}  // namespace chromesh::deploy
