#include "chromesh/coordinator/control/run_journal.hpp"

#include <fmt/format.h>

#include "chromesh/protocol/version.hpp"
#include "chromesh/topology/text.hpp"

namespace chromesh::coordinator {
namespace {

using topology::InputError;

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

std::map<std::string, std::string> settings_of(const Job& job, std::uint32_t daemons) {
  const RunOptions& options = job.options;
  std::map<std::string, std::string> settings{
      {"the graph", graph_fingerprint(job.network)},
      {"the release", std::string(release())},
      {"the number of daemons", std::to_string(daemons)},
      {"--algorithm", job.entry.name},
      {"--bandwidth", std::to_string(job.parameters.cap_bits)}};
  for (const auto& [name, value] : options.algorithm_options) {
    settings["option " + name] = std::to_string(value);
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
  if (options.round_deadline.count() > 0) {
    settings["--round-deadline"] = fmt::format("{} us", options.round_deadline.count());
  }
  if (!options.initial.empty()) {
    settings["--initial"] = fingerprint(job.network, [&](VertexId id, std::uint64_t seed) {
      const std::vector<Color> colors = job.network.colors_at(id, options.initial);
      return wire::checksum(wire::bytes_of(std::span<const Color>(colors)), seed);
    });
  }
  return settings;
}

}  // namespace

RunJournal::RunJournal(const Job& job, std::uint32_t daemons,
                       std::unique_ptr<wire::Storage> storage)
    : run_{wire::number_at<std::uint64_t>(wire::random_key(), 0), wire::random_key(), {}} {
  if (!storage) return;
  run_.settings = settings_of(job, daemons);
  journal_.emplace(std::move(storage));

  if (const std::optional<wire::Record> first = journal_->next()) {
    const auto* earlier = std::get_if<wire::RunRecord>(&*first);
    if (earlier == nullptr) throw InputError(name() + ": not a coordinator's journal");
    if (job.options.resume) {
      adopt(*earlier);
      return;
    }
    if (ends_unfinished()) {
      throw InputError(name() +
                       ": it holds an unfinished run; continue that with --resume, or remove the "
                       "folder");
    }
    replaced_run_ = earlier->id;
    journal_->rewind();
  } else if (job.options.resume) {
    job.observer.note(name() + " holds no run to resume; starting from round 1");
  }
  journal_->append(run_);
}

void RunJournal::adopt(const wire::RunRecord& earlier) {
  std::map<std::string, std::string> names = earlier.settings;
  names.insert(run_.settings.begin(), run_.settings.end());
  std::string differences;
  for (const auto& [setting, ignored] : names) {
    const auto value_in = [&, key = setting](const wire::RunRecord& run) {
      return run.settings.contains(key) ? topology::quote(run.settings.at(key)) : "not given";
    };
    if (value_in(earlier) == value_in(run_)) continue;
    differences += fmt::format("; {} was {} and is now {}", topology::printable(setting),
                               value_in(earlier), value_in(run_));
  }
  if (!differences.empty()) throw InputError(name() + ": it belongs to another run" + differences);
  run_ = earlier;
  resumed_ = true;
}

bool RunJournal::ends_unfinished() {
  bool unfinished = false;
  while (const std::optional<wire::Record> record = journal_->next()) {
    unfinished = !std::holds_alternative<wire::FinishedRecord>(*record);
  }
  return unfinished;
}

std::optional<wire::ClosedRoundRecord> RunJournal::next_round() {
  if (!resumed_) return {};
  while (std::optional<wire::Record> record = journal_->next()) {
    if (auto* round = std::get_if<wire::ClosedRoundRecord>(&*record)) return std::move(*round);
  }
  return {};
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
