#include "chromesh/support/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "chromesh/support/text.hpp"

namespace chromesh {

std::size_t choose(std::string_view text, const std::vector<std::string>& choices,
                   std::string_view what) {
  const auto found = std::ranges::find(choices, text);
  if (found != choices.end()) return static_cast<std::size_t>(found - choices.begin());

  const std::vector<std::string_view> views(choices.begin(), choices.end());
  const auto near = nearest(text, views);
  std::string all;
  for (const std::string& choice : choices) all += (all.empty() ? "" : ", ") + choice;
  throw InputError(fmt::format("unknown {} {}; {}the {}s are {}", what, quote(text),
                               near ? fmt::format("did you mean '{}'? ", *near) : "", what, all));
}

std::uint64_t whole_between(std::string_view text, std::uint64_t least, std::uint64_t most) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || value < least || value > most) {
    throw InputError(
        fmt::format("{} is not a whole number from {} to {}", quote(text), least, most));
  }
  return value;
}

double number_between(std::string_view text, double least, double most) {
  const std::optional<double> value = parse_number(text);
  if (!value || *value < least || *value > most) {
    throw InputError(fmt::format("{} is not a number from {} to {}", quote(text), least, most));
  }
  return *value;
}

std::string round_number(std::string_view text) {
  const std::size_t first = text.find_first_not_of('0');
  if (first == std::string_view::npos || !std::ranges::all_of(text, is_digit)) {
    throw InputError(quote(text) + " is not a whole number from 1 up");
  }
  return std::string(text.substr(first));
}

std::chrono::microseconds timeout_seconds(std::string_view text) {
  return std::chrono::microseconds(std::llround(number_between(text, 0.001, 3e6) * 1e6));
}

std::chrono::microseconds duration_ms(std::string_view text) {
  return std::chrono::microseconds(std::llround(number_between(text, 0.001, 3.6e6) * 1e3));
}

}  // namespace chromesh
