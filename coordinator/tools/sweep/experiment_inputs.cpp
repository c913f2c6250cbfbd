#include "chromesh/coordinator/tools/sweep/experiment_inputs.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "chromesh/coordinator/tools/fault_file.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/support/values.hpp"
#include "chromesh/topology/families.hpp"

namespace chromesh::coordinator {
namespace {

using topology::Value;
using topology::YamlFile;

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

std::vector<std::string> plan_keys_and(std::initializer_list<std::string> more) {
  std::vector<std::string> keys = fault_plan_keys();
  keys.insert(keys.end(), more);
  return keys;
}

}  // namespace

ExperimentInputs::ExperimentInputs(const YamlFile& file, const std::string& path)
    : file_(file), paths_{path} {}

std::string ExperimentInputs::attribute(std::string_view key) const {
  const Value* name = file_.root().find(key);
  return name == nullptr ? "" : std::string(file_.text(*name));
}

std::string ExperimentInputs::path_in(const Value& scalar) {
  return paths_.emplace_back(std::filesystem::path(paths_[0]).parent_path() / file_.text(scalar));
}

std::vector<FaultSetting> ExperimentInputs::fault_settings(std::size_t most, Observer& observer) {
  std::vector<FaultSetting> settings;
  for (const Value& item : YamlFile::items(file_.root().find("faults"))) {
    FaultSetting setting{item.text, &item};
    if (item.is_scalar() && item.text == "none") {
      settings.push_back(std::move(setting));
      continue;
    }
    for (PlanVariant& variant : read_plan(setting, most, observer))
      settings.emplace_back(setting).variant = std::move(variant);
    if (settings.size() > most) file_.fail(item, fmt::format("more than {} combinations", most));
  }
  return settings;
}

std::vector<PlanVariant> ExperimentInputs::read_plan(FaultSetting& setting, std::size_t most,
                                                     Observer& observer) {
  const Value& item = *setting.item;
  if (item.is_scalar()) {
    return file_.at(item, [&] {
      setting.own_file = std::make_shared<YamlFile>(topology::Source{path_in(item)});
      const YamlFile& plan = *setting.own_file;
      for (const std::string& warning : plan.warnings()) observer.warning(warning);
      plan.expect_keys(plan.root(), plan_keys_and({"version"}), "a fault plan");
      plan.expect_version_one();
      return variants_of(plan, plan.root(), most);
    });
  }
  file_.expect_keys(item, plan_keys_and({"name", "round_deadline_ms"}),
                    "'none', a file of faults, or a fault setting");
  const Value* name = item.find("name");
  if (name == nullptr) file_.fail(item, "the fault setting has no 'name' for its rows");
  setting.name = file_.text(*name);
  return variants_of(file_, item, most);
}

void ExperimentInputs::apply(const FaultSetting& setting, const topology::Graph& graph,
                             JobOptions& options) const {
  const Value& plan = setting.variant->plan;
  options.faults =
      setting.own_file
          ? file_.at(*setting.item, [&] { return faults_in(*setting.own_file, plan, graph); })
          : faults_in(file_, plan, graph);
  const Value* deadline = plan.find("round_deadline_ms");
  if (deadline != nullptr && file_.text(*deadline) != "none")
    options.round_deadline = file_.parse(*deadline, duration_ms);
}

std::vector<NamedGraph> ExperimentInputs::graphs(const std::vector<FaultSetting>& settings,
                                                 Observer& observer) {
  std::set<std::string> attributes;
  if (const std::string input = attribute("edge_input"); !input.empty()) attributes.insert(input);
  for (const FaultSetting& setting : settings) {
    if (!setting.variant) continue;
    for (std::string& name : edge_attributes_in(setting.variant->plan))
      attributes.insert(std::move(name));
  }
  topology::ReadOptions options;
  options.edge_attributes.assign(attributes.begin(), attributes.end());

  std::vector<NamedGraph> graphs;
  for (const Value& item : YamlFile::items(file_.root().find("graphs"))) {
    if (!item.is_scalar()) {
      file_.expect_keys(item, {"generate", "seed", "file", "names"},
                        "a graph's file, or what to generate");
    }
    graphs.push_back(item.is_scalar() || item.find("file") != nullptr
                         ? read_graph(item, options, observer)
                         : generate_graph(item));
  }
  return graphs;
}

NamedGraph ExperimentInputs::read_graph(const Value& item, topology::ReadOptions options,
                                        Observer& observer) {
  options.vertex_attribute = attribute("vertex_input");
  if (const Value* other = item.find("generate seed"))
    file_.fail(*other, "a graph that is read from a 'file' is not generated");
  const Value& path = item.is_scalar() ? item : *item.find("file");
  std::string name = path.text;
  if (const Value* names = item.find("names")) {
    options.names = file_.text(*names);
    if (options.names.empty())
      file_.fail(*names, "expected the name of an attribute, such as label");
    name += " names " + options.names;
  }
  const topology::Source source{path_in(path)};
  topology::GraphFile read = file_.at(path, [&] { return topology::read_graph(source, options); });
  for (const std::string& warning : read.warnings) observer.warning(warning);
  return {name, std::make_shared<topology::Graph>(std::move(read.graph))};
}

NamedGraph ExperimentInputs::generate_graph(const Value& item) const {
  if (const Value* names = item.find("names"))
    file_.fail(*names, "it needs a 'file' whose vertices have that attribute");
  const Value* words = item.find("generate");
  if (words == nullptr)
    file_.fail(item, "expected, for example, 'generate: regular 100 3' or 'file: net.graphml'");
  const std::string seed(item.find("seed") != nullptr ? file_.text(*item.find("seed")) : "");
  return {std::string(file_.text(*words)) + (seed.empty() ? "" : " seed " + seed),
          std::make_shared<topology::Graph>(
              file_.at(item, [&] { return generate(words->text, seed); }))};
}

}  // namespace chromesh::coordinator
