// The graphs and fault plans that an experiment names or holds.
#pragma once

#include <memory>

#include "chromesh/coordinator/core/observer.hpp"
#include "chromesh/coordinator/tools/sweep/plan_variants.hpp"

namespace chromesh::coordinator {

struct NamedGraph {
  std::string name;
  std::shared_ptr<const topology::Graph> graph;
};

/// An item of `faults`, with one value from each of its lists.
struct FaultSetting {
  std::string name;
  const topology::Value* item = nullptr;
  /// Null if the plan stands in the experiment.
  std::shared_ptr<const topology::YamlFile> own_file = {};
  /// Nothing for `none`.
  std::optional<PlanVariant> variant = {};
};

class ExperimentInputs {
 public:
  /// `file` is the experiment, and must outlive this object and the settings that it returns.
  ExperimentInputs(const topology::YamlFile& file, const std::string& path);

  /// At most `most` of them.
  std::vector<FaultSetting> fault_settings(std::size_t most, Observer& observer);
  /// With the attributes that those settings take delays from.
  std::vector<NamedGraph> graphs(const std::vector<FaultSetting>& settings, Observer& observer);
  /// Gives the options the setting's plan and deadline.
  void apply(const FaultSetting& setting, const topology::Graph& graph, JobOptions& options) const;

  /// The value of `vertex_input` or `edge_input`, or nothing.
  std::string attribute(std::string_view key) const;

  /// The files read so far, the experiment first.
  const std::vector<std::string>& paths() const { return paths_; }

 private:
  std::string path_in(const topology::Value& scalar);
  std::vector<PlanVariant> read_plan(FaultSetting& setting, std::size_t most, Observer& observer);
  NamedGraph read_graph(const topology::Value& item, topology::ReadOptions options,
                        Observer& observer);
  NamedGraph generate_graph(const topology::Value& item) const;

  const topology::YamlFile& file_;
  std::vector<std::string> paths_;
};

}  // namespace chromesh::coordinator
