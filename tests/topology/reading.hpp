// Tables of small files and what must come of them.
#pragma once

#include <initializer_list>
#include <set>
#include <string>

#include "chromesh/topology/read.hpp"

namespace chromesh::topology::testing {

/// The edges in order, then the vertices without one: "a~b | b~c | lone".
std::string sketch(const Graph& graph);

/// Without self-loops.
std::set<std::uint64_t> edge_set(const Graph& graph);

struct Accepted {
  std::string text;
  std::string sketch;
  /// A part of one of the warnings; if empty, there must be none.
  std::string warning = {};
  ReadOptions options = {};
};

struct Refused {
  std::string text;
  /// How the message goes on after the file's name and a colon.
  std::string message;
  ReadOptions options = {};
};

inline const std::string abc = "a~b | b~c";

void check_accepted(const std::string& path, std::initializer_list<Accepted> cases);
void check_refused(const std::string& path, std::initializer_list<Refused> cases);

std::string repeated(const std::string& text, std::size_t times);

}  // namespace chromesh::topology::testing
