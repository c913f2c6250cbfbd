// The two libraries' event parsers, each confined to one source file.
#pragma once

#include "chromesh/topology/readers/document.hpp"

namespace chromesh::topology {

void parse_json(TextInput& input, DocumentBuilder& document);
/// Expands aliases and merge keys, and gives every scalar as the text that was typed.
void parse_yaml(TextInput& input, DocumentBuilder& document);

inline constexpr std::string_view template_refusal =
    "this is a template, with {{ }} or {% %} still to be filled in; render it, and read the result";

}  // namespace chromesh::topology
