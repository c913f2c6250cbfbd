#include "chromesh/coordinator/tools/sweep/experiment.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "chromesh/coordinator/engines/sockets/layout.hpp"
#include "chromesh/coordinator/problems/problems.hpp"
#include "chromesh/coordinator/tools/fault_file.hpp"
#include "chromesh/support/process.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/support/values.hpp"
#include "chromesh/topology/families.hpp"

namespace chromesh::coordinator {
namespace {

using topology::Value;
using topology::YamlFile;

constexpr std::size_t max_trials = 100'000;
constexpr std::uint64_t any_number = std::numeric_limits<std::uint64_t>::max();

std::uint64_t mix(std::uint64_t hash, std::string_view text) {
  return wire::checksum(wire::bytes_of(text), hash);
}

std::uint64_t mix(std::uint64_t hash, const Value& value) {
  hash = mix(mix(hash, value.key), value.text);
  for (const Value& item : value.items) hash = mix(hash, item);
  return mix(hash, "end");
}

std::uint64_t mix(std::uint64_t hash, const topology::Graph& graph) {
  for (const std::string& name : graph.names) hash = mix(hash, name);
  return wire::checksum(wire::bytes_of(std::span<const topology::Edge>(graph.edges)), hash);
}

topology::Graph generate(std::string_view words, const std::string& seed) {
  const topology::Family& family =
      choose_named(take_word(words), topology::families(), "graph type");
  topology::Family::Request request;
  while (!trim(words).empty()) {
    request.sizes.push_back(whole_number(take_word(words)));
  }
  if (!seed.empty()) request.seed = whole_number(seed);
  family.check(request);
  return family.make(request);
}

class ExperimentReader {
 public:
  ExperimentReader(const std::string& path, const Executable& executable, Observer& observer)
      : file_({path}),
        folder_(std::filesystem::path(path).parent_path()),
        executable_(executable),
        observer_(observer) {
    experiment_.inputs.push_back(path);
  }

  Experiment read() {
    const Value& root = file_.root();
    file_.expect_keys(root,
                      {"graphs", "algorithms", "modes", "bandwidths", "faults", "repeats",
                       "timeout", "max_rounds", "version"},
                      "an experiment");
    file_.expect_version_one();
    if (YamlFile::items(root.find("graphs")).empty()) file_.fail(root, "it lists no 'graphs'");
    if (const Value* repeats = root.find("repeats")) {
      experiment_.repeats =
          static_cast<std::uint32_t>(file_.parse(*repeats, whole_between, 1U, 1'000'000U));
    }
    experiment_.trials = {first_trial()};
    multiply("graphs", &ExperimentReader::set_graph);
    multiply("algorithms", &ExperimentReader::set_algorithm);
    multiply("modes", &ExperimentReader::set_mode);
    multiply("bandwidths", &ExperimentReader::set_bandwidth);
    multiply("faults", &ExperimentReader::set_faults);
    for (Trial& trial : experiment_.trials) complete(trial);
    return std::move(experiment_);
  }

 private:
  Trial first_trial() const {
    Trial trial{{}, &executable_.algorithms.at(0), {}, {}, {}, {}, "none"};
    trial.engine.daemon_command = executable_.daemon_command;
    if (const Value* timeout = file_.root().find("timeout")) {
      trial.engine.timeout = file_.parse(*timeout, timeout_seconds);
    }
    if (const Value* rounds = file_.root().find("max_rounds")) {
      trial.options.max_rounds = file_.parse(*rounds, round_number);
    }
    return trial;
  }

  /// Replaces each trial by one for each item under `key`, if there are any.
  void multiply(std::string_view key, void (ExperimentReader::*set)(Trial&, const Value&)) {
    const std::span<const Value> items = YamlFile::items(file_.root().find(key));
    if (items.empty()) return;
    if (experiment_.trials.size() * items.size() > max_trials) {
      file_.fail(items[0], fmt::format("more than {} combinations", max_trials));
    }
    std::vector<Trial> product;
    for (const Trial& trial : experiment_.trials) {
      for (const Value& item : items) (this->*set)(product.emplace_back(trial), item);
    }
    experiment_.trials = std::move(product);
  }

  std::string path_in(const Value& scalar) {
    return experiment_.inputs.emplace_back(folder_ / file_.text(scalar));
  }

  void set_graph(Trial& trial, const Value& item) {
    topology::Graph graph;
    if (item.is_scalar()) {
      trial.graph_name = item.text;
      topology::GraphFile read =
          file_.at(item, [&] { return topology::read_graph({path_in(item)}); });
      for (const std::string& warning : read.warnings) observer_.warning(warning);
      graph = std::move(read.graph);
    } else {
      file_.expect_keys(item, {"generate", "seed"}, "a graph's file, or what to generate");
      const Value* words = item.find("generate");
      if (words == nullptr) file_.fail(item, "expected, for example, 'generate: regular 100 3'");
      const std::string seed(item.find("seed") != nullptr ? file_.text(*item.find("seed")) : "");
      trial.graph_name = std::string(file_.text(*words)) + (seed.empty() ? "" : " seed " + seed);
      graph = file_.at(item, [&] { return generate(words->text, seed); });
    }
    trial.fingerprint = mix(0, graph);
    trial.graph = std::make_shared<topology::Graph>(std::move(graph));
  }

  void set_algorithm(Trial& trial, const Value& item) {
    const Value* name = item.is_scalar() ? &item : item.find("name");
    if (name == nullptr) file_.fail(item, "expected a name, or {name: heartbeat, rounds: 50}");
    trial.algorithm =
        &executable_
             .algorithms[file_.parse(*name, choose, names_in(executable_.algorithms), "algorithm")];
    if (item.is_scalar()) return;

    std::vector<std::string> keys = trial.algorithm->options;
    keys.insert(keys.begin(), "name");
    file_.expect_keys(item, keys, "an algorithm");
    for (const std::string& key : trial.algorithm->options) {
      const Value* value = item.find(key);
      if (value == nullptr) continue;
      const std::uint64_t number = file_.parse(*value, whole_between, 0U, any_number);
      trial.options.algorithm_options[key] = number;
      trial.options_name +=
          fmt::format("{}{}={}", trial.options_name.empty() ? "" : " ", key, number);
    }
  }

  void set_mode(Trial& trial, const Value& item) {
    trial.engine.mode = file_.parse(item, local_mode);
  }

  void set_bandwidth(Trial& trial, const Value& item) {
    if (file_.text(item) == "default") return;
    trial.options.cap_bits =
        static_cast<std::uint32_t>(file_.parse(item, whole_between, min_cap_bits, max_cap_bits));
  }

  void set_faults(Trial& trial, const Value& item) {
    if (item.is_scalar()) {
      trial.faults_name = item.text;
      if (item.text == "none") return;
      const topology::Source source{path_in(item)};
      trial.options.faults =
          file_.at(item, [&] { return read_faults(YamlFile(source), *trial.graph); });
      trial.fingerprint = mix(trial.fingerprint, YamlFile(source).root());
      return;
    }
    file_.expect_keys(item, {"name", "links", "events", "seed", "round_deadline_ms"},
                      "'none', a file of faults, or a fault setting");
    const Value* name = item.find("name");
    if (name == nullptr) file_.fail(item, "the fault setting has no 'name' for its rows");
    trial.faults_name = file_.text(*name);
    trial.options.faults = faults_in(file_, item, *trial.graph);
    if (const Value* deadline = item.find("round_deadline_ms")) {
      trial.options.round_deadline = file_.parse(*deadline, duration_ms);
    }
    trial.fingerprint = mix(trial.fingerprint, item);
  }

  void complete(Trial& trial) {
    const JobOptions& options = trial.options;
    EngineOptions& engine = trial.engine;
    const std::uint32_t vertices = trial.graph->vertices();
    if (YamlFile::items(file_.root().find("modes")).empty()) {
      engine.mode = default_mode(engine, options.faults, vertices, descriptor_limit_);
    }
    const std::string name = fmt::format(
        "graph {}, {}{}{}, mode {}, bandwidth {}, faults {}", quote(trial.graph_name),
        trial.algorithm->name, trial.options_name.empty() ? "" : " ", trial.options_name,
        name_of(engine.mode), options.cap_bits == 0 ? "default" : std::to_string(options.cap_bits),
        quote(trial.faults_name));
    const Value combination{.key = name};
    trial.fingerprint = mix(mix(trial.fingerprint, name), options.max_rounds);
    if (!fingerprints_.insert(trial.fingerprint).second) file_.fail(combination, "listed twice");

    file_.at(combination, [&] {
      check_mode(engine, options);
      if (engine.mode != Mode::sim && engine.mode != Mode::virtual_time)
        lay_out(engine, options.faults, vertices, descriptor_limit_);
      problem_for(Job(*trial.graph, *trial.algorithm, options));
    });
  }

  YamlFile file_;
  std::filesystem::path folder_;
  const Executable& executable_;
  Observer& observer_;
  std::size_t descriptor_limit_ = raise_descriptor_limit();
  Experiment experiment_;
  std::set<std::uint64_t> fingerprints_;
};

}  // namespace

Experiment read_experiment(const std::string& path, const Executable& executable,
                           Observer& observer) {
  return ExperimentReader(path, executable, observer).read();
}

}  // namespace chromesh::coordinator
