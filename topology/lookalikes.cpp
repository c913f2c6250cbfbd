#include "chromesh/topology/lookalikes.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <memory>

#include "chromesh/support/text.hpp"

namespace chromesh::topology {
namespace {

std::string normalized(std::string_view name, int more_options = 0) {
  utf8proc_uint8_t* bytes = nullptr;
  const auto flags = static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | UTF8PROC_COMPAT |
                                                    UTF8PROC_IGNORE | more_options);
  const utf8proc_ssize_t length =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(name.data()),
                   static_cast<utf8proc_ssize_t>(name.size()), &bytes, flags);
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(bytes, std::free);
  return length < 0 ? std::string(name) : std::string(bytes, bytes + length);
}

bool is_ascii(std::string_view name) {
  return std::ranges::none_of(name, [](char c) { return (c & 0x80) != 0; });
}

}  // namespace

std::optional<std::string> plain_spelling(std::string_view name) {
  if (!is_ascii(name)) {
    std::string plain = normalized(name);
    return plain == name ? std::nullopt : std::optional(std::move(plain));
  }
  if (name.find_first_of(".+") == std::string_view::npos) return std::nullopt;
  const auto number = parse_number(name);
  constexpr double exact_below = 1e15;
  if (!number || *number != std::floor(*number) || std::abs(*number) >= exact_below) {
    return std::nullopt;
  }
  return std::to_string(static_cast<std::int64_t>(*number));
}

std::optional<std::string> Lookalikes::spelling_of(std::string_view name) const {
  // Single letters are often told apart by their case.
  if (case_ == Case::heeded || name.size() <= utf8_sequence_bytes(name))
    return plain_spelling(name);
  std::string folded = is_ascii(name) ? plain_spelling(name).value_or(lowercase(name))
                                      : normalized(name, UTF8PROC_CASEFOLD);
  return folded == name ? std::nullopt : std::optional(std::move(folded));
}

Lookalikes::Lookalikes(const std::vector<std::string>& names, NameIndex& index, Case letter_case)
    : index_(index), case_(letter_case) {
  for (std::uint32_t v = 0; v < names.size(); ++v) {
    auto plain = spelling_of(names[v]);
    if (!plain) continue;
    if (const auto other = find(*plain)) {
      pairs_.emplace_back(v, *other);
    } else {
      by_plain_spelling_.emplace(*std::move(plain), v);
    }
  }
}

std::optional<std::uint32_t> Lookalikes::find(std::string_view name) {
  const std::string plain = spelling_of(name).value_or(std::string(name));
  const auto found = by_plain_spelling_.find(plain);
  return found != by_plain_spelling_.end() ? found->second : index_.find(plain);
}

}  // namespace chromesh::topology
