// Values as users type them, on a command line or in a file. Each function throws
// InputError with the cause; the caller says where the value stood.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "chromesh/support/errors.hpp"

namespace chromesh {

template <class Items>
std::vector<std::string> names_in(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.emplace_back(item.name);
  return names;
}

/// The position of `text` among the choices. `what` names them in the error.
std::size_t choose(std::string_view text, const std::vector<std::string>& choices,
                   std::string_view what = "choice");

/// The item of that name.
template <class Items>
const auto& choose_named(std::string_view text, const Items& items, std::string_view what) {
  return items[choose(text, names_in(items), what)];
}

std::uint64_t whole_between(std::string_view text, std::uint64_t least, std::uint64_t most);
inline std::uint64_t whole_number(std::string_view text) {
  return whole_between(text, 0, UINT64_MAX);
}
double number_between(std::string_view text, double least, double most);

/// A round's number, of any length, without leading zeros.
std::string round_number(std::string_view text);
/// Compares two such numbers.
inline bool decimal_less(std::string_view a, std::string_view b) {
  return a.size() != b.size() ? a.size() < b.size() : a < b;
}

/// From a millisecond to about a month.
std::chrono::microseconds timeout_seconds(std::string_view text);
/// From a microsecond to an hour.
std::chrono::microseconds duration_ms(std::string_view text);

}  // namespace chromesh
