#pragma once

#include <initializer_list>
#include <iosfwd>
#include <string_view>

#include "chromesh/coordinator/core/problem.hpp"

namespace chromesh::coordinator {

/// Writes one HTML page that needs no other file and no network. `body` and `scripts` name files of
/// assets/. The scripts find `data` as the text of the element #data.
void write_page(std::ostream& out, std::string_view body,
                std::initializer_list<std::string_view> scripts, const Json& data);

/// sweep --report: plots the results, which are the whole text of the sweep's CSV file.
void write_sweep_page(std::ostream& out, std::string_view title, std::string_view csv);

}  // namespace chromesh::coordinator
