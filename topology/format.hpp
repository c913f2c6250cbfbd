// The file formats, and how a file's name or first lines give its format away.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace chromesh::topology {

enum class Format {
  edgelist,
  adjlist,
  csv,
  tsv,
  graphml,
  gml,
  dot,
  dimacs,
  pace,
  metis,
  mtx,
  graph6,
  sparse6,
  json,
  yaml,
  containerlab,
};

/// The version in the JSON, GraphML and DOT files that we write, and the name that it goes by.
inline constexpr unsigned format_version = 1;
inline constexpr std::string_view version_key = "chromesh_format";

std::string_view name_of(Format format);
std::vector<std::string> names_of(std::span<const Format> chosen);
std::span<const Format> all_formats();
std::optional<Format> format_named(std::string_view name);

/// In lower case and without its dot; empty if there is none.
std::string extension_of(std::string_view path);
std::optional<Format> format_of_extension(std::string_view extension);
std::string_view usual_extension(Format format);

/// Trusts an unmistakable start over the extension, and the extension over a mere likeness.
/// `head` is the start of the text. Throws InputError for a known format that is not read.
Format detect_format(std::string_view path, std::string_view head);

}  // namespace chromesh::topology
