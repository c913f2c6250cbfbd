// Values as users type them, on a command line or in a file. Each function throws
// topology::InputError with the cause; the caller says where the value stood.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "chromesh/protocol/bytes.hpp"

namespace chromesh::coordinator {

/// The position of `text` among the choices. `what` names them in the error.
std::size_t choose(std::string_view text, const std::vector<std::string>& choices,
                   std::string_view what = "choice");

std::uint64_t whole_between(std::string_view text, std::uint64_t least, std::uint64_t most);
double number_between(std::string_view text, double least, double most);

/// A round's number, of any length, without leading zeros.
std::string round_number(std::string_view text);

/// From a millisecond to about a month.
wire::Micros timeout_seconds(std::string_view text);
/// From a microsecond to an hour.
wire::Micros duration_ms(std::string_view text);

}  // namespace chromesh::coordinator
