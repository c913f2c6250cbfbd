#include <fmt/format.h>

#include <ostream>

#include "chromesh/coordinator/cli/files/terminal.hpp"
#include "chromesh/coordinator/deploy/image.hpp"
#include "chromesh/coordinator/deploy/run_files.hpp"
#include "chromesh/coordinator/deploy/target.hpp"
#include "chromesh/coordinator/reports/csv.hpp"
#include "chromesh/coordinator/run/job.hpp"
#include "chromesh/protocol/version.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/support/values.hpp"

namespace chromesh::deploy {
namespace {

/// Each vertex takes one of an address's 28,232 ephemeral ports.
constexpr std::uint32_t most_vertices_per_daemon = 25'000;

void write_placement(std::ostream& out, const Plan& plan) {
  out << "vertex,daemon\n";
  for (std::uint32_t position = 0; position < plan.network.vertices(); ++position) {
    const VertexId vertex = plan.network.id_at(position);
    out << coordinator::csv_cell(plan.network.name(vertex)) << ',' << plan.placement.seat_of(vertex)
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

class Deployment {
 public:
  explicit Deployment(const cli::Program& program) : program_(program), run_(program) {}

  void add_options(std::vector<Option>& options) {
    using Text = const std::string&;
    Words names;
    for (const Target& target : targets()) names.emplace_back(target.name);
    options.push_back({"TARGET", "", "What will run the daemons",
                       [this, names](Text name) { target_ = &targets()[choose(name, names)]; },
                       names, true});
    run_.add_problem_options(options);
    options.push_back(path_option("--dir", "The folder to write, new or empty", dir_));
    options.back().value_name = "DIR";
    options.back().required = true;
    options.push_back({"--daemons", "K", "How many daemons share the vertices", [this](Text text) {
                         daemons_ = static_cast<std::uint32_t>(whole_between(text, 1, 1'000'000));
                       }});
    options.push_back(
        {"--port", "N", "The coordinator's TCP port; the default is 7000", [this](Text text) {
           choices_.port = static_cast<std::uint16_t>(whole_between(text, 1024, 65535));
         }});
    run_.add_limit_options(options);

    options.push_back(
        only_for("ssh", {"--inventory", "FILE", "the hosts, one on each line",
                         [this](Text path) { choices_.machines = read_inventory(path); }}));
    options.push_back(only_for(
        "ssh", {"--remote-dir", "PATH", "where to work on the hosts; the default is /tmp",
                [this](Text path) {
                  if (path.empty() || path[0] == '-' || !is_plain("x" + path, "._-/")) {
                    throw InputError("a remote path takes only letters, digits and . _ - /");
                  }
                  choices_.remote_dir = path;
                }}));
    options.push_back(kubernetes_option("--image", "where the cluster will pull the image from",
                                        "._-/:@", choices_.image));
    const Words policies{"Always", "IfNotPresent", "Never"};
    options.push_back(only_for(
        "kubernetes",
        {"--pull-policy", "POLICY", "the default is Always if the name of --image has a /",
         [this, policies](Text name) { choices_.pull_policy = policies[choose(name, policies)]; },
         policies}));
    options.push_back(kubernetes_option(
        "--reader-image", "an image with tar, to fetch results; the default is busybox:1.36",
        "._-/:@", choices_.reader_image));
    options.push_back(kubernetes_option(
        "--journal-claim", "a ReadWriteMany claim, so that journals outlive their pods", ".-",
        choices_.journal_claim));
  }

  std::string describe() {
    std::string text = "Targets:";
    for (const Target& target : targets()) {
      text += fmt::format("\n  {:<12}{}", target.name, target.summary);
    }
    return text +
           "\n\nThe folder holds the programs, a new token, the graph and the options. Its run.sh "
           "launches the run, fetches the results and tears it down.\n\n" +
           run_.inputs().describe_algorithms();
  }

  ExitStatus execute() {
    const std::string id = wire::Token::random().text().substr(0, 8);
    if (target_->name == "kubernetes" && choices_.image.empty()) {
      // Under a tag that another folder has used, a node may still hold that folder's programs.
      choices_.image = fmt::format("chromesh:{}-{}", release(), id);
      cli::print_warning("without --image, you must load " + choices_.image +
                         " into the cluster yourself");
    }
    Folder folder(dir_);
    const topology::Graph graph = run_.inputs().load();
    if (target_->name == "ssh" && !graph.hosts.empty()) {
      choices_.machines = machines_for(graph.hosts, choices_.machines);
    }
    coordinator::Observer nobody;
    const coordinator::Job job(graph, run_.inputs().algorithm(), run_.inputs().options(), nobody);
    const coordinator::Placement placement(job.network, count_daemons(graph));

    Plan plan{"chromesh-" + id,
              wire::Token::random().text(),
              job.network,
              placement,
              choices_,
              run_.write(folder, graph, placement.seats(), target_->patience),
              {program_.daemon_command.begin() + 1, program_.daemon_command.end()}};
    plan.daemon_arguments.insert(plan.daemon_arguments.end(), {"--state-dir", "state"});
    write(folder, plan);
    folder.keep();
    cli::print_result(instructions(plan, std::filesystem::path(dir_) / "run.sh"));
    return ExitStatus::done;
  }

 private:
  // TARGET is the first option, and so is set before these.
  Option only_for(std::string_view target, Option option) {
    option.help = fmt::format("For {}: {}", target, option.help);
    option.set = [this, target, set = option.set](const std::string& text) {
      if (target_->name != target) throw InputError(fmt::format("only {} takes it", target));
      set(text);
    };
    return option;
  }

  Option kubernetes_option(const char* name, const char* help, std::string_view signs,
                           std::string& value) {
    const auto set = [signs, &value](const std::string& text) {
      if (!is_plain(text, signs)) {
        throw InputError(
            fmt::format("{} is not a name of letters, digits and {}", quote(text), signs));
      }
      value = text;
    };
    return only_for("kubernetes", {name, "NAME", help, set});
  }

  std::uint32_t count_daemons(const topology::Graph& graph) const {
    const std::uint32_t vertices = graph.vertices();
    if (vertices == 0) throw InputError("the graph has no vertices, so there is nothing to deploy");
    const std::uint32_t fewest = (vertices - 1) / most_vertices_per_daemon + 1;
    std::uint32_t usual = std::max(target_->usual_daemons, fewest);
    if (target_->name == "ssh") {
      if (choices_.machines.empty()) throw InputError("ssh needs an --inventory of hosts");
      usual = static_cast<std::uint32_t>(choices_.machines.size());
    }
    const std::uint32_t asked = coordinator::daemons_for_hosts(graph, daemons_);
    const std::uint32_t daemons = asked > 0 ? asked : std::min(usual, vertices);
    if (daemons > vertices) {
      throw InputError(fmt::format("--daemons {} is more than the graph's {}", daemons,
                                   count_of(vertices, "vertex", "vertices")));
    }
    if (daemons > target_->most_daemons) {
      throw InputError(
          fmt::format("{} runs at most {} daemons, not {}; choose fewer with --daemons",
                      target_->name, target_->most_daemons, daemons));
    }
    for (const topology::Host& host : graph.hosts) {
      if (host.vertices.size() <= most_vertices_per_daemon) continue;
      throw InputError(fmt::format("host {} has {} vertices, but UDP ports for {}",
                                   quote(host.name), host.vertices.size(),
                                   most_vertices_per_daemon));
    }
    if (daemons < fewest) {
      throw InputError(fmt::format(
          "a daemon has UDP ports for {} vertices, so this graph needs --daemons {} or more",
          most_vertices_per_daemon, fewest));
    }
    return daemons;
  }

  void write(const Folder& folder, const Plan& plan) const {
    folder.write("token", plan.token + '\n', Access::secret);
    folder.make("logs");
    folder.stream("placement.csv", [&](std::ostream& out) { write_placement(out, plan); });
    folder.write("common.sh", embedded("scripts/common.sh"));
    folder.write("run.sh", embedded(fmt::format("{}/run.sh", target_->name)), Access::executable);
    folder.write("README.txt", instructions(plan, "./run.sh"));
    Values settings = target_->write(plan, folder);
    settings["loader"] = shell_word(write_image(folder, program_.daemon_command.at(0)));
    write_settings(folder, plan, std::move(settings));
  }

  std::string instructions(const Plan& plan, const std::string& script) const {
    return fmt::format(
        "{0}: {1} on {2}, for {3}.\n\n"
        "  {4}{5} launch     # {6}\n"
        "  {4}{5} fetch      # wait for the end, and leave the coloring in results/\n"
        "  {4}{5} teardown   # stop and remove all but results/ and logs/\n",
        plan.name, count_of(plan.network.vertices(), "vertex", "vertices"),
        count_of(plan.daemons(), "daemon"), target_->name, target_->command_prefix,
        printable(shell_word(script.starts_with('-') ? "./" + script : script)),
        target_->launch_note);
  }

  const cli::Program& program_;
  RunFiles run_;
  const Target* target_ = nullptr;
  std::string dir_;
  std::uint32_t daemons_ = 0;
  Choices choices_;
};

}  // namespace
}  // namespace chromesh::deploy

namespace chromesh::cli {

Command deploy_command(const Program& program) {
  const auto state = std::make_shared<deploy::Deployment>(program);
  Command command{
      .name = "deploy",
      .summary = "Write a folder that runs a graph on containers, a cluster or a testbed",
      .details = state->describe(),
      .examples = {"chromesh deploy compose campus.yaml --dir mesh",
                   "chromesh deploy slurm backbone.graphml --dir job --daemons 64",
                   "chromesh deploy ssh campus.yaml --dir testbed --inventory hosts.txt"},
      .options = {},
      .run = [state] { return state->execute(); }};
  state->add_options(command.options);
  return command;
}

}  // namespace chromesh::cli
