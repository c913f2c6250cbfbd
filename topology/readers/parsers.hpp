// The two libraries' event parsers, each confined to one source file.
#pragma once

#include "chromesh/topology/readers/document.hpp"

namespace chromesh::topology {

void parse_json(TextInput& input, DocumentBuilder& document);
/// Expands aliases, and gives every scalar as the text that was typed.
void parse_yaml(TextInput& input, DocumentBuilder& document);

}  // namespace chromesh::topology
