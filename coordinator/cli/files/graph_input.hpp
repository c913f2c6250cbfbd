// The options that name a command's inputs. They point into these objects, which must stay put.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "chromesh/support/options.hpp"
#include "chromesh/topology/read.hpp"

namespace chromesh::cli {

class GraphInput {
 public:
  /// GRAPH, and the options that say how to read it.
  void add_options(std::vector<Option>& options);

  /// Both print the reader's warnings to standard error.
  topology::Graph load() const { return load_file().graph; }
  topology::GraphFile load_file() const;

  const std::string& path() const { return path_; }

 private:
  std::string path_;
  topology::ReadOptions read_options_;
};

class InitialInput {
 public:
  /// --initial.
  void add_options(std::vector<Option>& options);

  bool given() const { return !path_.empty(); }
  const std::string& path() const { return path_; }

  /// A proper partial coloring with `colors` colors, or else Δ+1; all uncolored without --initial.
  /// Rows for edges that are gone and higher colors are dropped with a warning, and a conflict is
  /// an InputError.
  topology::Coloring load(const topology::Graph& graph, std::optional<std::uint64_t> colors) const;

 private:
  std::string path_;
};

}  // namespace chromesh::cli
