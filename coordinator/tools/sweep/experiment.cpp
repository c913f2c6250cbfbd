#include "chromesh/coordinator/tools/sweep/experiment.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <functional>
#include <set>

#include "chromesh/coordinator/control/placement.hpp"
#include "chromesh/coordinator/engines/sockets/layout.hpp"
#include "chromesh/coordinator/problems/problems.hpp"
#include "chromesh/coordinator/tools/sweep/experiment_inputs.hpp"
#include "chromesh/coordinator/tools/user_program.hpp"
#include "chromesh/support/process.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/support/values.hpp"

namespace chromesh::coordinator {
namespace {

using topology::Value;
using topology::YamlFile;

constexpr std::size_t max_trials = 100'000;

bool takes_palette(const Trial& trial) {
  const std::vector<std::string>& known = trial.algorithm->options;
  return std::ranges::find(known, "colors") != known.end() &&
         !trial.options.algorithm_options.contains("colors");
}

bool any_trial(const Trial& /*trial*/) { return true; }

/// "7", or "1..20".
std::pair<std::uint64_t, std::uint64_t> seed_range(std::string_view text) {
  const std::size_t dots = text.find("..");
  const std::uint64_t first = whole_number(trim(text.substr(0, dots)));
  if (dots == std::string_view::npos) return {first, first};
  const std::uint64_t last = whole_number(trim(text.substr(dots + 2)));
  if (last < first) throw InputError(quote(text) + " ends before it starts");
  return {first, last};
}

class ExperimentReader {
 public:
  ExperimentReader(const std::string& path, const Executable& executable)
      : file_({path}), inputs_(file_, path), executable_(executable) {}

  Experiment read(Observer& observer) {
    for (const std::string& warning : file_.warnings()) observer.warning(warning);
    const Value& root = file_.root();
    file_.expect_keys(
        root,
        {"graphs", "algorithms", "colors", "modes", "daemons", "bandwidths", "faults", "id_seeds",
         "repeats", "timeout", "max_rounds", "vertex_input", "edge_input", "version"},
        "an experiment");
    file_.expect_version_one();
    if (listed("graphs").empty()) file_.fail(root, "it lists no 'graphs'");
    std::uint32_t repeats = 1;
    if (const Value* given = root.find("repeats"))
      repeats = static_cast<std::uint32_t>(file_.parse(*given, whole_between, 1U, 1'000'000U));

    trials_ = {first_trial()};
    const std::vector<FaultSetting> settings = inputs_.fault_settings(max_trials, observer);
    multiply("graphs", inputs_.graphs(settings, observer), &ExperimentReader::set_graph);
    multiply("algorithms", listed("algorithms"), &ExperimentReader::set_algorithm);
    multiply("colors", listed("colors"), &ExperimentReader::set_palette, takes_palette,
             "none of the algorithms takes a palette from here, as 'branching' would");
    multiply("modes", listed("modes"), &ExperimentReader::set_mode);
    multiply(
        "daemons", listed("daemons"), &ExperimentReader::set_daemons,
        [this](const Trial& trial) { return takes_daemons(trial); },
        "none of the modes takes a number of daemons; list 'pooled' or 'virtual'");
    multiply("bandwidths", listed("bandwidths"), &ExperimentReader::set_bandwidth);
    multiply("faults", settings, &ExperimentReader::set_faults);
    multiply("id_seeds", id_seeds(), &ExperimentReader::set_id_seed);
    for (Trial& trial : trials_) complete(trial);
    return {std::move(trials_), repeats, inputs_.paths()};
  }

 private:
  std::span<const Value> listed(std::string_view key) const {
    return YamlFile::items(file_.root().find(key));
  }

  [[noreturn]] void refuse_size(std::string_view key) const {
    file_.fail(*file_.root().find(key), fmt::format("more than {} combinations", max_trials));
  }

  Trial first_trial() const {
    Trial trial;
    trial.algorithm = std::make_shared<AlgorithmEntry>(executable_.algorithms.at(0));
    trial.options.vertex_input = inputs_.attribute("vertex_input");
    trial.options.edge_input = inputs_.attribute("edge_input");
    trial.engine.daemon_command = executable_.daemon_command;
    if (const Value* timeout = file_.root().find("timeout")) {
      trial.engine.timeout = file_.parse(*timeout, timeout_seconds);
    }
    if (const Value* rounds = file_.root().find("max_rounds")) {
      trial.options.max_rounds = file_.parse(*rounds, round_number);
    }
    return trial;
  }

  /// Replaces each trial that the key applies to by one for each item, if there are any.
  /// `if_unused` is the error for a key that applies to none.
  void multiply(std::string_view key, const auto& items, auto set,
                const std::function<bool(const Trial&)>& applies = any_trial,
                std::string_view if_unused = {}) {
    if (items.empty()) return;
    const auto count = static_cast<std::size_t>(std::ranges::count_if(trials_, applies));
    if (count == 0) file_.fail(*file_.root().find(key), if_unused);
    if (trials_.size() + count * (items.size() - 1) > max_trials) refuse_size(key);
    std::vector<Trial> product;
    for (const Trial& trial : trials_) {
      if (!applies(trial)) {
        product.push_back(trial);
        continue;
      }
      for (const auto& item : items) (this->*set)(product.emplace_back(trial), item);
    }
    trials_ = std::move(product);
  }

  void set_graph(Trial& trial, const NamedGraph& named) {
    trial.graph_name = named.name;
    trial.graph = named.graph;
    trial.fingerprint.add(*named.graph);
    const auto add_input = [&](const topology::Attributes& attributes, const std::string& name) {
      if (!attributes.contains(name)) return;
      for (const std::string& value : attributes.at(name)) trial.fingerprint.add(value);
    };
    add_input(named.graph->vertex_attributes, trial.options.vertex_input);
    add_input(named.graph->edge_attributes, trial.options.edge_input);
  }

  void set_algorithm(Trial& trial, const Value& item) {
    const Value* program = item.find("program");
    const Value* name = item.is_scalar() ? &item : item.find("name");
    AlgorithmEntry entry;
    if (program == nullptr) {
      if (name == nullptr)
        file_.fail(item, "expected a name, {name: heartbeat, rounds: 50}, or {program: COMMAND}");
      entry = executable_.algorithms[file_.parse(*name, choose, names_in(executable_.algorithms),
                                                 "algorithm")];
      std::vector<std::string> keys{"name", "checker", "set_vertex"};
      keys.insert(keys.end(), entry.options.begin(), entry.options.end());
      if (!item.is_scalar()) file_.expect_keys(item, keys, "an algorithm");
    } else if (name != nullptr) {
      file_.fail(*name, "'program' takes the place of 'name'");
    }
    for (const Value& option : item.items) set_option(trial.options, entry, option);
    if (program != nullptr) {
      entry = file_.at(*program, [&] {
        return program_algorithm(command_in(*program), trial.options, trial.engine);
      });
      trial.fingerprint.add(entry.identity);
    }
    if (const Value* checker = item.find("checker")) {
      file_.at(*checker, [&] { add_checker(entry, command_in(*checker)); });
      trial.fingerprint.add(checker->text);
    }
    trial.algorithm = std::make_shared<AlgorithmEntry>(std::move(entry));
  }

  void set_option(JobOptions& options, const AlgorithmEntry& entry, const Value& option) const {
    if (option.is_under("name program checker")) return;
    if (option.is_under("set_vertex")) {
      if (option.kind != Value::Kind::map) file_.fail(option, "expected, for example, {source: a}");
      for (const Value& each : option.items) options.vertex_options[each.key] = file_.text(each);
    } else if (std::ranges::count(entry.vertex_options, option.key) > 0) {
      options.vertex_options[option.key] = file_.text(option);
    } else {
      const std::string lower = lowercase(option.key);
      options.algorithm_options[std::ranges::count(entry.options, lower) > 0 ? lower : option.key] =
          file_.parse(option, whole_number);
    }
  }

  /// It runs in the experiment's folder.
  UserCommand command_in(const Value& scalar) const {
    return {UserCommand::split(scalar.text),
            std::filesystem::path(inputs_.paths()[0]).parent_path()};
  }

  void set_palette(Trial& trial, const Value& item) {
    if (file_.text(item) == "default") return;
    trial.options.algorithm_options["colors"] = file_.parse(item, whole_number);
  }

  void set_mode(Trial& trial, const Value& item) {
    trial.engine.mode = file_.parse(item, local_mode);
  }

  /// Without `modes`, a number of daemons makes the mode `pooled`.
  bool takes_daemons(const Trial& trial) const {
    return listed("modes").empty() || trial.engine.mode == Mode::pooled ||
           trial.engine.mode == Mode::virtual_time;
  }

  void set_daemons(Trial& trial, const Value& item) {
    if (file_.text(item) == "default") return;
    trial.engine.daemons =
        static_cast<std::uint32_t>(file_.parse(item, whole_between, 1U, 1'000'000U));
  }

  void set_bandwidth(Trial& trial, const Value& item) {
    if (file_.text(item) == "default") return;
    trial.options.cap_bits =
        static_cast<std::uint32_t>(file_.parse(item, whole_between, min_cap_bits, max_cap_bits));
  }

  void set_faults(Trial& trial, const FaultSetting& setting) {
    trial.faults_name = setting.name;
    if (!setting.variant) return;
    inputs_.apply(setting, *trial.graph, trial.options);
    trial.swept = setting.variant->swept;
    trial.fingerprint.add(setting.variant->plan);
    trial.fingerprint.add_derived_delays(trial.options.faults);
  }

  std::vector<std::optional<std::uint64_t>> id_seeds() const {
    std::vector<std::optional<std::uint64_t>> seeds;
    for (const Value& item : listed("id_seeds")) {
      if (file_.text(item) == "default") {
        seeds.emplace_back();
        continue;
      }
      const auto [first, last] = file_.parse(item, seed_range);
      if (last - first >= max_trials || seeds.size() > max_trials) refuse_size("id_seeds");
      for (std::uint64_t step = 0; step <= last - first; ++step) seeds.emplace_back(first + step);
    }
    return seeds;
  }

  void set_id_seed(Trial& trial, std::optional<std::uint64_t> seed) {
    trial.options.id_seed = seed;
  }

  void complete(Trial& trial) {
    const JobOptions& options = trial.options;
    EngineOptions& engine = trial.engine;
    const std::uint32_t vertices = options.faults.vertices_ever(*trial.graph);
    if (listed("modes").empty())
      engine.mode = default_mode(engine, options.faults, vertices, descriptor_limit_);
    if (listed("modes").empty() && !engine.program_arguments.empty())
      engine.mode = default_program_mode(engine.mode, vertices);
    const Value combination{.key = trial.name()};
    trial.fingerprint.add(combination.key);
    trial.fingerprint.add(options.max_rounds);
    if (!fingerprints_.insert(trial.fingerprint.value()).second)
      file_.fail(combination, "listed twice");

    file_.at(combination, [&] {
      check_mode(engine, options);
      check_daemons(engine.daemons, vertices);
      if (engine.mode != Mode::sim && engine.mode != Mode::virtual_time)
        lay_out(engine, options.faults, vertices, descriptor_limit_);
      problem_for(Job(*trial.graph, *trial.algorithm, options));
    });
  }

  YamlFile file_;
  ExperimentInputs inputs_;
  const Executable& executable_;
  std::size_t descriptor_limit_ = raise_descriptor_limit();
  std::vector<Trial> trials_;
  std::set<std::uint64_t> fingerprints_;
};

}  // namespace

std::string Trial::options_name() const {
  std::string text = engine.program_arguments.empty() ? "" : algorithm->summary;
  const auto add = [&](const std::string& key, const auto& given) {
    if (given.contains(key))
      text += fmt::format("{}{}={}", text.empty() ? "" : " ", key, given.at(key));
  };
  for (const std::string& key : algorithm->options) {
    add(key, options.algorithm_options);
    add(key, options.vertex_options);
  }
  return text;
}

std::string Trial::name() const {
  std::string text = fmt::format(
      "graph {}, {}{}{}, mode {}, bandwidth {}, faults {}", quote(graph_name), algorithm->name,
      options_name().empty() ? "" : " ", options_name(), name_of(engine.mode),
      options.cap_bits == 0 ? "default" : std::to_string(options.cap_bits), quote(faults_name));
  for (const SweptValue& value : swept)
    text += fmt::format(", {} {}", printable(value.path), printable(value.text));
  if (engine.daemons > 0) text += fmt::format(", daemons {}", engine.daemons);
  if (options.id_seed) text += fmt::format(", ID seed {}", *options.id_seed);
  return text;
}

Experiment read_experiment(const std::string& path, const Executable& executable,
                           Observer& observer) {
  return ExperimentReader(path, executable).read(observer);
}

}  // namespace chromesh::coordinator
