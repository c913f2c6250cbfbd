#include <fmt/format.h>
#include <openssl/evp.h>

#include <fstream>
#include <set>

#include "chromesh/coordinator/tools/deploy/target.hpp"
#include "chromesh/topology/writers/writers.hpp"

namespace chromesh::deploy {
namespace {

namespace fs = std::filesystem;

/// A ConfigMap holds 1 MiB. This much stays below that even as base64, with its metadata.
constexpr std::uintmax_t most_config_map_bytes = 750'000;

std::string base64_of(const fs::path& path) {
  std::vector<unsigned char> bytes(fs::file_size(path));
  std::ifstream file;
  file.exceptions(std::ios::failbit);
  file.open(path, std::ios::binary);
  file.read(reinterpret_cast<char*>(bytes.data()), std::ssize(bytes));
  std::vector<unsigned char> text(bytes.size() / 3 * 4 + 5);
  const int length = EVP_EncodeBlock(text.data(), bytes.data(), static_cast<int>(bytes.size()));
  return {text.begin(), text.begin() + length};
}

/// The entries of a ConfigMap of input/, if it fits in one.
std::optional<std::string> config_map_entries(const Folder& folder) {
  std::set<fs::path> paths;
  std::uintmax_t bytes = 0;
  for (const auto& entry : fs::directory_iterator(folder / "input")) {
    paths.insert(entry);
    bytes += entry.file_size();
  }
  if (bytes > most_config_map_bytes) return {};
  std::string entries;
  for (const fs::path& path : paths) {
    entries += fmt::format("  {}: \"{}\"\n", path.filename().string(), base64_of(path));
  }
  entries.pop_back();
  return entries;
}

/// The same repository under another tag.
std::string retagged(const std::string& image, const std::string& tag) {
  const std::string named = image.substr(0, image.find('@'));
  return named.substr(0, named.find(':', named.rfind('/') + 1)) + ':' + tag;
}

/// `launch` pushes an image whose name has a slash, and a node may hold an older one of that tag.
std::string pull_policy(const DeployOptions& options) {
  if (!options.pull_policy.empty()) return options.pull_policy;
  return options.image.find('/') != std::string::npos ? "Always" : "IfNotPresent";
}

/// At least twice the costs that docs/performance.md lists.
Values resource_requests(const Plan& plan) {
  const auto mib = [](std::uint64_t bytes) { return std::to_string(32 + (bytes >> 20)); };
  std::uint64_t fullest_bytes = 0;
  std::size_t most_vertices = 0;
  for (wire::Seat seat = 0; seat < plan.daemons(); ++seat) {
    std::uint64_t bytes = 0;
    for (const VertexId vertex : plan.placement.hosted(seat)) {
      bytes += 8192 + 2048 * std::uint64_t{plan.network.degree(vertex)};
    }
    fullest_bytes = std::max(fullest_bytes, bytes);
    most_vertices = std::max(most_vertices, plan.placement.hosted(seat).size());
  }
  const std::uint64_t edges = plan.network.graph().edges.size();
  const std::uint64_t elements = plan.network.vertices() + edges;
  return {{"daemon_mib", mib(fullest_bytes)},
          {"daemon_millicores", std::to_string(std::min<std::size_t>(100 + most_vertices, 1000))},
          {"coordinator_mib", mib(1024 * elements + 131'072 * std::uint64_t{plan.daemons()})},
          {"storage_gib", std::to_string(1 + (1024 * elements >> 30))}};
}

}  // namespace

Values write_kubernetes(const Plan& plan, const Folder& folder) {
  using topology::json_string;
  const DeployOptions& options = plan.options;
  const std::optional<std::string> entries = config_map_entries(folder);
  const std::string coordinator_image =
      entries ? options.image : retagged(options.image, plan.name);

  // This one $ is for Kubernetes to expand. Brackets suit an address of either family.
  std::string coordinator =
      container_command(plan.coordinator_command("/secret/token", "[POD_IP]"));
  coordinator.replace(coordinator.rfind("POD_IP"), 6, "$(POD_IP)");

  Values values = resource_requests(plan);
  values.insert({
      {"name", plan.name},
      {"token", plan.token},
      {"port", plan.port()},
      {"daemons", std::to_string(plan.daemons())},
      {"backoff_limit", std::to_string(20 + 12 * plan.daemons())},
      {"image", json_string(options.image)},
      {"coordinator_image", json_string(coordinator_image)},
      {"pull_policy", pull_policy(options)},
      {"reader_image", json_string(options.reader_image)},
      {"coordinator_command", coordinator},
      {"daemon_command", container_command(plan.daemon_command("/secret/token", plan.name))},
      {"pod_security", fmt::format("{{runAsNonRoot: true, runAsUser: {0}, runAsGroup: {0}, "
                                   "fsGroup: {0}, fsGroupChangePolicy: OnRootMismatch, "
                                   "seccompProfile: {{type: RuntimeDefault}}}}",
                                   unprivileged_id)},
      {"container_security",
       "{allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, "
       "capabilities: {drop: [ALL]}}"},
      {"journal_volume", options.journal_claim.empty()
                             ? "emptyDir: {}"
                             : fmt::format("persistentVolumeClaim: {{claimName: {}}}",
                                           json_string(options.journal_claim))},
      {"input_mount",
       entries ? "            - {name: input, mountPath: /input, readOnly: true}" : ""},
      {"input_volume",
       entries ? fmt::format("        - {{name: input, configMap: {{name: {}}}}}", plan.name) : ""},
      {"files", entries.value_or("")},
  });

  const auto write_manifest = [&](const std::string& name, Access access = Access::plain) {
    folder.write("manifests/" + name, fill("kubernetes/" + name, values), access);
  };
  write_manifest("secret.yaml", Access::secret);
  write_manifest("coordinator.yaml");
  write_manifest("daemons.yaml");
  if (entries) {
    write_manifest("input.yaml");
  } else {
    folder.write("coordinator.Dockerfile",
                 fill("kubernetes/coordinator.Dockerfile", {{"image", options.image}}));
  }
  folder.write("reader.yaml", fill("kubernetes/reader.yaml", values));
  return {{"image", shell_word(options.image)},
          {"coordinator_image", shell_word(coordinator_image)}};
}

}  // namespace chromesh::deploy
