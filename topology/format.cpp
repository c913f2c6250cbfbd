#include "chromesh/topology/format.hpp"

#include <array>

#include "chromesh/support/text.hpp"

namespace chromesh::topology {
namespace {

struct Naming {
  std::string_view name;
  std::string_view extensions;
};

/// In the order of the enumeration.
constexpr std::array<Naming, 16> namings = {{
    {"edgelist", "txt edges edgelist el ncol"},
    {"adjlist", "adjlist adj"},
    {"csv", "csv"},
    {"tsv", "tsv tab"},
    {"graphml", "graphml xml"},
    {"gml", "gml"},
    {"dot", "dot gv"},
    {"dimacs", "col dimacs clq"},
    {"pace", "gr"},
    {"metis", "graph metis mgraph"},
    {"mtx", "mtx mm"},
    {"graph6", "g6"},
    {"sparse6", "s6"},
    {"json", "json"},
    {"yaml", "yaml yml"},
    {"containerlab", ""},
}};

constexpr auto formats = [] {
  std::array<Format, namings.size()> result{};
  for (std::size_t i = 0; i < result.size(); ++i) result[i] = static_cast<Format>(i);
  return result;
}();

}  // namespace

std::string_view name_of(Format format) { return namings[static_cast<std::size_t>(format)].name; }

std::span<const Format> all_formats() { return formats; }

std::vector<std::string> names_of(std::span<const Format> chosen) {
  std::vector<std::string> names;
  for (const Format format : chosen) names.emplace_back(name_of(format));
  return names;
}

std::optional<Format> format_named(std::string_view name) {
  for (const Format format : formats) {
    if (name_of(format) == name) return format;
  }
  return std::nullopt;
}

std::string extension_of(std::string_view path) {
  const std::string_view file = path.substr(path.rfind('/') + 1);
  const std::size_t dot = file.rfind('.');
  return dot == std::string_view::npos ? "" : lowercase(file.substr(dot + 1));
}

std::optional<Format> format_of_extension(std::string_view extension) {
  for (const Format format : formats) {
    if (is_one_of(extension, namings[static_cast<std::size_t>(format)].extensions)) return format;
  }
  return std::nullopt;
}

std::string_view usual_extension(Format format) {
  std::string_view extensions = namings[static_cast<std::size_t>(format)].extensions;
  return take_word(extensions);
}

}  // namespace chromesh::topology
