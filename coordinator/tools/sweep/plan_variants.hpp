// A fault plan with lists in place of its numbers stands for several plans.
#pragma once

#include <string>
#include <vector>

#include "chromesh/topology/yaml_file.hpp"

namespace chromesh::coordinator {

/// The item that was taken from one list.
struct SweptValue {
  /// The keys that lead to it, as in "links.drop". If two rules of a plan would give the same path,
  /// their numbers are part of it: "links.2.drop".
  std::string path;
  std::string text;
};

struct PlanVariant {
  /// With single values only. A plan that had no lists is as it was written.
  topology::Value plan;
  std::vector<SweptValue> swept = {};
};

/// Every combination of the lists' items; the last list changes fastest. Throws InputError if there
/// are more than `most`.
std::vector<PlanVariant> variants_of(const topology::YamlFile& file, const topology::Value& plan,
                                     std::size_t most);

}  // namespace chromesh::coordinator
