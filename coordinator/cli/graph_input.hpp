#pragma once

#include <optional>
#include <string>
#include <vector>

#include "chromesh/support/options.hpp"
#include "chromesh/topology/read.hpp"

namespace chromesh::cli {

/// The options point into this object, which must stay put.
class GraphInput {
 public:
  /// GRAPH, and the options that say how to read it.
  std::vector<Option> options();

  void keep_edge_attributes(std::vector<std::string> names) {
    read_options_.edge_attributes = std::move(names);
  }
  void keep_vertex_attribute(std::string name) { read_options_.vertex_attribute = std::move(name); }

  /// Both print the reader's warnings to standard error.
  topology::Graph load() const { return load_file().graph; }
  topology::GraphFile load_file() const;

  const std::string& path() const { return path_; }

 private:
  std::string path_;
  topology::ReadOptions read_options_;
};

}  // namespace chromesh::cli
