#include "chromesh/coordinator/control/run_journal.hpp"

#include <fmt/format.h>

#include "chromesh/coordinator/control/builds.hpp"
#include "chromesh/coordinator/control/partition.hpp"
#include "chromesh/protocol/version.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

// These two may differ in a resumed run. Release 0.1 did not record its build.
constexpr const char* release_setting = "the release";
constexpr const char* build_setting = "the build";
constexpr const char* algorithm_setting = "--algorithm";

std::string setting_in(const wire::RunRecord& run, const std::string& name) {
  return run.settings.contains(name) ? quote(run.settings.at(name)) : "not given";
}

// Vertices come by name and their ports by neighbor, so the order of a file's lines plays no part.
template <class Digest>
std::string fingerprint(const Network& network, Digest digest) {
  std::uint64_t hash = 0;
  for (std::uint32_t position = 0; position < network.vertices(); ++position) {
    hash = digest(network.id_at(position), hash);
  }
  return fmt::format("{:016x}", hash);
}

std::string graph_fingerprint(const Network& network) {
  std::vector<std::uint32_t> neighbors;
  const std::string hash = fingerprint(network, [&](VertexId id, std::uint64_t seed) {
    neighbors.clear();
    for (const FarEnd& far : network.far_ends(id))
      neighbors.push_back(network.position(far.vertex));
    std::ranges::sort(neighbors);
    return wire::checksum(wire::bytes_of(std::span<const std::uint32_t>(neighbors)),
                          wire::checksum(wire::bytes_of(network.name(id)), seed));
  });
  return fmt::format("{} vertices, {} edges, {}", network.vertices(), network.graph().edges.size(),
                     hash);
}

std::string changes_fingerprint(const Job& job) {
  std::vector<std::uint64_t> numbers;
  for (const auto& [kind, round, edges, vertex] : job.options.faults.changes) {
    numbers.insert(numbers.end(), {raw(kind), round, vertex, edges.size()});
    for (const std::uint32_t edge : edges)
      numbers.push_back(undirected_key(job.network.graph().edges[edge]));
  }
  return fmt::format("{}, {:016x}", count_of(job.options.faults.changes.size(), "change"),
                     wire::checksum(wire::bytes_of(std::span<const std::uint64_t>(numbers)), 0));
}

std::map<std::string, std::string> settings_of(const Job& job, std::uint32_t daemons) {
  const JobOptions& options = job.options;
  std::map<std::string, std::string> settings{
      {"the graph", graph_fingerprint(job.network)},
      {release_setting, std::string(release())},
      {build_setting, build_of(job.entry)},
      {"the number of daemons", std::to_string(daemons)},
      {algorithm_setting, job.entry.name},
      {"--bandwidth", std::to_string(job.parameters.cap_bits)}};
  for (const auto& [name, value] : job.parameters.options) {
    settings["option " + name] = std::to_string(value);
  }
  if (!job.entry.identity.empty()) settings["the program"] = job.entry.identity;
  if (!options.vertex_input.empty() || !options.edge_input.empty()) {
    settings["the inputs"] = fingerprint(job.network, [&](VertexId id, std::uint64_t seed) {
      std::vector<std::int64_t> own = job.inputs.by_port(id);
      if (const auto input = job.inputs.of_vertex(id)) own.push_back(*input);
      return wire::checksum(wire::bytes_of(std::span<const std::int64_t>(own)), seed);
    });
  }
  if (options.record_messages) settings["--trace"] = "given";
  if (const auto& hosts = job.network.graph().hosts; hosts.size() == daemons && daemons > 0) {
    std::uint64_t hash = 0;
    for (const topology::Host& host : hosts) {
      hash = wire::checksum(wire::bytes_of(std::span<const std::uint32_t>(host.vertices)), hash);
    }
    settings["the placement on hosts"] = fmt::format("{:016x}", hash);
  }
  if (options.id_seed) settings["--id-seed"] = std::to_string(*options.id_seed);
  if (options.id_bits > 0) settings["--id-bits"] = std::to_string(options.id_bits);
  if (options.port_seed) settings["--port-seed"] = std::to_string(*options.port_seed);
  if (options.assumed_vertices)
    settings["--assume-vertices"] = std::to_string(*options.assumed_vertices);
  if (options.assumed_degree) settings["--assume-degree"] = std::to_string(*options.assumed_degree);
  if (!options.faults.changes.empty()) settings["the plan of changes"] = changes_fingerprint(job);
  if (options.round_deadline.count() > 0) {
    settings["--round-deadline"] = fmt::format("{} us", options.round_deadline.count());
  }
  if (!options.initial.empty()) {
    settings["--initial"] = fingerprint(job.network, [&](VertexId id, std::uint64_t seed) {
      const std::vector<Color> input = job.input(id);
      return wire::checksum(wire::bytes_of(std::span<const Color>(input)), seed);
    });
  }
  return settings;
}

}  // namespace

std::optional<std::string> journaled_algorithm(std::unique_ptr<wire::Storage> storage) {
  const std::optional<wire::Record> first = wire::Journal(std::move(storage)).next();
  const auto* run = first ? std::get_if<wire::RunRecord>(&*first) : nullptr;
  if (run == nullptr || !run->settings.contains(algorithm_setting)) return {};
  return run->settings.at(algorithm_setting);
}

RunJournal::RunJournal(const Job& job, const Options& options,
                       std::unique_ptr<wire::Storage> storage, Observer& observer)
    : run_{wire::number_at<std::uint64_t>(wire::random_key(), 0), wire::random_key(), {}} {
  if (storage) {
    run_.settings = settings_of(job, options.daemons);
    journal_.emplace(std::move(storage));
  }

  if (const std::optional<wire::Record> first = journal_ ? journal_->next() : std::nullopt) {
    const auto* earlier = std::get_if<wire::RunRecord>(&*first);
    if (earlier == nullptr) throw InputError(name() + ": not a coordinator's journal");
    if (options.resume) {
      if (take_over(job, *earlier, observer, options.keep)) return;
    } else if (ends_unfinished()) {
      throw InputError(
          name() +
          ": it holds an unfinished run; continue that with --resume, or remove the folder");
    } else {
      replaced_run_ = earlier->id;
    }
    journal_->rewind();
  } else if (options.resume) {
    observer.note(name() + " holds no run to resume; starting from round 1");
  }
  if (options.partition) run_.seats = partition(job.network, options.daemons);
  append(run_);
}

void RunJournal::check_settings(const wire::RunRecord& earlier) const {
  std::map<std::string, std::string> names = earlier.settings;
  names.insert(run_.settings.begin(), run_.settings.end());
  names.erase(release_setting);
  names.erase(build_setting);
  std::string differences;
  for (const auto& [name, ignored] : names) {
    if (setting_in(earlier, name) == setting_in(run_, name)) continue;
    differences += fmt::format("; {} was {} and is now {}", printable(name),
                               setting_in(earlier, name), setting_in(run_, name));
  }
  if (!differences.empty()) throw InputError(name() + ": it belongs to another run" + differences);
}

bool RunJournal::take_over(const Job& job, const wire::RunRecord& earlier, Observer& observer,
                           const Keeper& keep) {
  check_settings(earlier);
  if (job.entry.same_in == AlgorithmEntry::SameIn::every_release ||
      (earlier.settings.contains(build_setting) &&
       earlier.settings.at(build_setting) == run_.settings.at(build_setting))) {
    run_ = earlier;
    resumed_ = true;
    return true;
  }
  // Damage is named here as anywhere.
  while (journal_->next()) continue;
  observer.warning(fmt::format(
      "{} is from another build, of release {}, whose {} may take other steps; computing "
      "the run again from round 1. The old journal is kept as {}, and so are its daemons'",
      name(), setting_in(earlier, release_setting), job.entry.name, keep(earlier.id)));
  return false;
}

bool RunJournal::ends_unfinished() {
  bool unfinished = false;
  while (const std::optional<wire::Record> record = journal_->next()) {
    unfinished = !std::holds_alternative<wire::FinishedRecord>(*record);
  }
  return unfinished;
}

void RunJournal::append(const wire::Record& record) {
  if (journal_) journal_->append(record);
}

std::optional<std::string> RunJournal::mark_finished() {
  try {
    append(wire::FinishedRecord{});
    return {};
  } catch (const wire::JournalError& error) {
    return error.what();
  }
}

}  // namespace chromesh::coordinator
