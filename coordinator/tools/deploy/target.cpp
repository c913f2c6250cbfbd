#include "chromesh/coordinator/tools/deploy/target.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <ostream>
#include <set>

#include "chromesh/support/text.hpp"

namespace chromesh::deploy {
namespace {

Words joined(std::string program, const Words& arguments, const Words& more) {
  Words words{std::move(program)};
  words.insert(words.end(), arguments.begin(), arguments.end());
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

void write_role_script(const Folder& folder) {
  folder.write("role.sh", embedded("scripts/role.sh"), Access::executable);
}

/// The containers run as the owner of the token, who alone may read it. Root hands it over.
std::string container_user(const Folder& folder) {
  if (geteuid() != 0) return fmt::format("{}:{}", geteuid(), getegid());
  std::vector<std::filesystem::path> paths{folder / "token", folder / "input", folder / "results"};
  for (const auto& entry : std::filesystem::directory_iterator(folder / "input")) {
    paths.push_back(entry);
  }
  for (const std::filesystem::path& path : paths) {
    if (chown(path.c_str(), unprivileged_id, unprivileged_id) == 0) continue;
    throw std::system_error(errno, std::generic_category(),
                            "cannot give the containers' user its files");
  }
  return fmt::format("{0}:{0}", unprivileged_id);
}

Values write_compose(const Plan& plan, const Folder& folder) {
  std::string services;
  std::string volumes;
  for (wire::Seat seat = 0; seat < plan.daemons(); ++seat) {
    services += fmt::format(
        "  daemon-{0}:\n    <<: *daemon\n    container_name: {1}-daemon-{0}\n"
        "    environment: {{CHROMESH_SEAT: \"{0}\"}}\n"
        "    volumes: [\"daemon-{0}:/state\", \"./token:/token:ro\"]\n",
        seat, plan.name);
    volumes += fmt::format("{}  daemon-{}: {{}}", seat == 0 ? "" : "\n", seat);
  }
  const std::string user = container_user(folder);
  const Values values{
      {"name", plan.name},
      {"user", user},
      {"daemons", std::to_string(plan.daemons())},
      {"coordinator_command", container_command(plan.coordinator_command("/token", "0.0.0.0"))},
      {"daemon_command", container_command(plan.daemon_command("/token", "coordinator"))},
      {"services", services},
      {"volumes", volumes}};
  folder.write("docker-compose.yml", fill("compose/docker-compose.yml", values));
  folder.write(".env", "COMPOSE_PROJECT_NAME=" + plan.name + '\n');
  return {{"user", user}};
}

Values write_netns(const Plan& plan, const Folder& folder) {
  std::set<std::pair<wire::Seat, wire::Seat>> links;
  for (const topology::Edge& edge : plan.network.graph().edges) {
    const wire::Seat source = plan.placement.seat_of(plan.network.id_at(edge.source));
    const wire::Seat target = plan.placement.seat_of(plan.network.id_at(edge.target));
    if (source != target) links.insert(std::minmax(source, target));
  }
  folder.stream("links.txt", [&](std::ostream& out) {
    for (const auto& [low, high] : links) out << low << ' ' << high << '\n';
  });
  write_role_script(folder);
  return {};
}

Values write_slurm(const Plan& plan, const Folder& folder) {
  std::string nodes;
  for (const topology::Host& host : plan.network.graph().hosts) {
    if (!is_plain(host.name, "._-")) {
      throw InputError(
          fmt::format("the topology's host {} is not a node's name", quote(host.name)));
    }
    nodes += host.name + '\n';
  }
  if (!nodes.empty()) folder.write("hostfile", nodes);
  const Values values{{"name", plan.name},
                      {"daemons", std::to_string(plan.daemons())},
                      {"nodes", nodes.empty() ? "" : "SBATCH --nodefile=hostfile\n#"}};
  folder.write("job.sbatch", fill("slurm/job.sh", values));
  write_role_script(folder);
  return {{"port", plan.options.port ? plan.port() : ""}};
}

Values write_ssh(const Plan& plan, const Folder& folder) {
  const std::vector<Machine>& machines = plan.options.machines;
  const std::size_t used = std::min<std::size_t>(machines.size(), plan.daemons());
  Words logins;
  Words ports;
  Words addresses;
  // Consecutive seats hold regions that were grown one after the other, and tend to touch.
  Words first_seats{"0"};
  for (const Machine& machine : std::span(machines).first(used)) {
    logins.push_back(machine.login());
    ports.push_back(machine.port);
    addresses.push_back(machine.address);
    first_seats.push_back(std::to_string(logins.size() * plan.daemons() / used));
  }
  write_role_script(folder);
  return {{"logins", shell_array(logins)},
          {"ssh_ports", shell_array(ports)},
          {"addresses", shell_array(addresses)},
          {"first_seats", shell_array(first_seats)},
          {"remote_dir", shell_word(plan.options.remote_dir)}};
}

constexpr std::uint32_t one_per_vertex = std::numeric_limits<std::uint32_t>::max();

/// An engine can take a minute to restart a daemon.
constexpr Patience usual_patience{120, 600};
/// Kubernetes notices a lost node after 50 s, evicts its pods after 300 more, and waits up to 600
/// before it replaces them. The rest is for the new pod to start.
constexpr Patience cluster_patience{1200, 1200};

}  // namespace

Words Plan::coordinator_command(const std::string& token_path, const std::string& address) const {
  return joined("/usr/bin/chromesh", coordinator_arguments,
                {"--token-file", token_path, "--listen", address + ':' + port(), "--failure-file",
                 fmt::format("results/{}", failure_file_name)});
}

Words Plan::daemon_command(const std::string& token_path, const std::string& coordinator) const {
  return joined("/usr/bin/chromesh-node", daemon_arguments,
                {"--token-file", token_path, "--coordinator", coordinator + ':' + port()});
}

std::span<const Target> targets() {
  // A Linux bridge has 1,023 ports, and Kubernetes runs 100,000 indexes of a job at once.
  static constexpr std::array<Target, 5> all{{
      {"compose", "Docker Compose: a container for each vertex", one_per_vertex, 1000, "",
       "build the image and start the containers", usual_patience, write_compose},
      {"kubernetes", "an Indexed Job of 8 pods", 8, 100'000, "",
       "build and push the image, unless --no-build, and apply manifests/", cluster_patience,
       write_kubernetes},
      {"slurm", "an sbatch job of 8 tasks", 8, 100'000, "",
       "submit job.sbatch; further options go to sbatch", usual_patience, write_slurm},
      {"ssh", "a daemon on each host; needs --inventory", one_per_vertex, 100'000, "",
       "copy the programs to the hosts and start them", usual_patience, write_ssh},
      {"netns", "a network namespace for each vertex, a veth pair for each edge", one_per_vertex,
       10'000, "sudo ", "wire the namespaces and start; takes --loss PERCENT", usual_patience,
       write_netns},
  }};
  return all;
}

}  // namespace chromesh::deploy
