// The words of a heading, and what they say a column is about.
#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace chromesh::topology {

/// Words for the two ends of an edge, the best first. "_" stands for no word at all.
struct Sides {
  std::string_view left;
  std::string_view right;
};

inline constexpr std::array<Sides, 21> all_sides = {{
    {"source src from origin", "target dst to destination dest tgt trg"},
    {"local loc near _",
     "remote rem peer neighbor neighbour neighbors neighbours far other connected uplink"},
    {"u", "v"},
    {"i", "j"},
    {"a", "b z"},
    {"0", "1"},
    {"1", "2"},
    {"first one", "second two"},
    {"control", "target"},
    {"tail", "head"},
    {"left", "right"},
    {"parent", "child"},
    {"sender", "receiver recipient"},
    {"upstream", "downstream"},
    {"tx", "rx"},
    {"west", "east"},
    {"departure", "arrival"},
    {"start begin", "end"},
    {"in", "out"},
    {"x", "y"},
    // One heading twice, which a data frame tells apart by a number.
    {"_", "_ 1 2"},
}};

/// What a heading is about, its side apart. The likeliest to name a vertex comes first.
enum class Subject {
  source,
  source_id,
  vertex,
  device,
  side,
  name,
  address,
  thing,
  unknown,
  port,
  attribute
};

/// In lower case: side_a_device, SideADevice and sideadevice have the same three.
std::vector<std::string> heading_words(std::string_view cell);

/// `stem` is a heading's words without the one for its side.
Subject subject_of(std::span<const std::string> stem);

}  // namespace chromesh::topology
