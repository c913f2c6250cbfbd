#include "chromesh/topology/readers/table/heading_words.hpp"

#include <algorithm>

#include "chromesh/support/text.hpp"

namespace chromesh::topology {
namespace {

constexpr std::string_view filler_words = "side end endpoint point id name label code of lldp";

struct Vocabulary {
  Subject subject;
  std::string_view words;
};

constexpr std::array<Vocabulary, 6> vocabularies = {{
    {Subject::vertex, "node vertex qubit"},
    {Subject::device,
     "device dev host hostname switch router server system sys chassis equipment machine"},
    {Subject::address, "ip mac address addr"},
    {Subject::thing,
     "site rack location building city station airport gene protein person user team author"},
    {Subject::port, "port interface intf iface if int eth termination connector pin slot"},
    {Subject::attribute,
     "type kind role model vendor platform status description speed vlan mtu time timestamp date "
     "year day hour lat latitude lon lng longitude pos position coord x y weight cost count degree "
     "score value bytes packets color"},
}};

bool is_known_word(std::string_view word) {
  const auto is_side = [&](const Sides& sides) {
    return is_one_of(word, sides.left) || is_one_of(word, sides.right);
  };
  const auto lists = [&](const Vocabulary& vocabulary) {
    return is_one_of(word, vocabulary.words);
  };
  return is_one_of(word, filler_words) || std::ranges::any_of(all_sides, is_side) ||
         std::ranges::any_of(vocabularies, lists);
}

/// Appends the known words that `glued` consists of, if it does. One may be a single letter.
bool unglue(std::string_view glued, bool letter_allowed, std::vector<std::string>& words) {
  for (std::size_t size = glued.size(); size >= (letter_allowed ? 1U : 2U); --size) {
    if (!is_known_word(glued.substr(0, size))) continue;
    words.emplace_back(glued.substr(0, size));
    if (size == glued.size() || unglue(glued.substr(size), letter_allowed && size > 1, words)) {
      return true;
    }
    words.pop_back();
  }
  return false;
}

bool is_in_word(std::string_view rest) {
  return is_letter(rest[0]) || is_digit(rest[0]) ||
         ((rest[0] & 0x80) != 0 && !rest.starts_with(no_break_space));
}

}  // namespace

std::vector<std::string> heading_words(std::string_view cell) {
  constexpr std::size_t longest_glued = 20;
  const auto starts_word = [](char before, char c) {
    return is_digit(before) != is_digit(c) || (before >= 'a' && c >= 'A' && c <= 'Z');
  };
  std::vector<std::string> words;
  while (!cell.empty()) {
    if (!is_in_word(cell)) {
      cell.remove_prefix(cell.starts_with(no_break_space) ? no_break_space.size() : 1);
      continue;
    }
    std::size_t end = 1;
    while (end < cell.size() && is_in_word(cell.substr(end)) &&
           !starts_word(cell[end - 1], cell[end]))
      ++end;
    std::string word = lowercase(cell.substr(0, end));
    if (is_digit(word[0]) || end > longest_glued || !unglue(word, true, words)) {
      words.push_back(std::move(word));
    }
    cell.remove_prefix(end);
  }
  return words;
}

Subject subject_of(std::span<const std::string> stem) {
  Subject subject = Subject::source;
  bool named = false;
  for (const std::string& word : stem) {
    named = named || is_one_of(word, "id name label code");
    if (is_one_of(word, filler_words)) continue;
    const auto* found = std::ranges::find_if(
        vocabularies, [&](const Vocabulary& known) { return is_one_of(word, known.words); });
    subject = std::max(subject, found == vocabularies.end() ? Subject::unknown : found->subject);
  }
  if (subject != Subject::source) return subject;
  return named ? Subject::name : Subject::side;
}

}  // namespace chromesh::topology
