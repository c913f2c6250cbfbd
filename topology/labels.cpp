#include "chromesh/topology/labels.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/limits.hpp"
#include "chromesh/topology/name_index.hpp"

namespace chromesh::topology {

void Labels::add(std::uint32_t vertex, Line line, std::string_view id, const VertexFacts& facts) {
  const std::string_view label = trim(facts.label);
  if (!attribute_.empty()) {
    if (offered_.empty()) offered_ = facts.other_keys;
    lines_.resize(std::max<std::size_t>(lines_.size(), vertex + 1));
    if (!label.empty() || lines_[vertex] == 0) lines_[vertex] = line;
  } else if (label == id || label.size() > limits::name_bytes) {
    return;
  }
  if (label.empty()) return;
  labels_.resize(std::max<std::size_t>(labels_.size(), vertex + 1));
  labels_[vertex] = label;
}

void Labels::apply(Graph& graph, Format format) {
  if (labels_.empty()) {
    if (attribute_.empty() || graph.names.empty() || lowercase(attribute_) == "id") return;
    input_.fail_at(
        0, fmt::format("--names: no vertex has the attribute {}; {}", quote(attribute_),
                       offered_.empty()
                           ? fmt::format("this {} file gives its vertices none", name_of(format))
                           : "there are " + offered_));
  }
  labels_.resize(graph.names.size());
  if (!attribute_.empty()) {
    // Graphviz labels a node with its name unless told otherwise.
    rename(graph.names, format == Format::dot && lowercase(attribute_) == "label");
    return;
  }
  for (std::string& label : labels_) {
    std::ranges::replace_if(label, is_blank, ' ');
    label = printable(label);
  }
  graph.labels = std::move(labels_);
}

void Labels::rename(std::vector<std::string>& names, bool ids_stand_in) {
  lines_.resize(names.size());
  std::vector<std::string> renamed;
  renamed.reserve(names.size());
  NameIndex index(renamed);
  for (std::size_t v = 0; v < names.size(); ++v) {
    if (labels_[v].empty() && !ids_stand_in) {
      input_.fail_at(lines_[v], fmt::format("--names: vertex {} has no {}", quote(names[v]),
                                            quote(attribute_)));
    }
    std::string name = labels_[v].empty() ? names[v] : std::move(labels_[v]);
    check_name(input_, lines_[v], name);
    if (const auto other = index.find(name)) {
      input_.fail_at(
          lines_[v],
          fmt::format("--names: vertices {} and {} have the same {}, {}; names must differ",
                      quote(names[*other]), quote(names[v]), quote(attribute_), quote(name)));
    }
    renamed.push_back(std::move(name));
  }
  names = std::move(renamed);
}

}  // namespace chromesh::topology
