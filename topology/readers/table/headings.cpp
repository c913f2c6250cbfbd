#include "chromesh/topology/readers/table/headings.hpp"

#include <algorithm>
#include <span>
#include <tuple>

#include "chromesh/support/text.hpp"

namespace chromesh::topology {
namespace {

constexpr std::size_t searched_columns = 256;
constexpr std::size_t longest_heading = 80;
/// Places in all_sides.
constexpr std::size_t source_and_target = 0;
constexpr std::size_t local_and_remote = 1;

/// A heading, taken as that of one side.
struct SideReading {
  std::size_t column = 0;
  /// Of the side's word: its place in its list, and in the heading.
  std::size_t rank = 0;
  std::size_t word = 0;
  bool wordless = false;
  /// The other words, joined.
  std::string stem = {};
  Subject subject = Subject::unknown;
  bool sure = false;
};

using HeadingWords = std::vector<std::vector<std::string>>;

HeadingWords words_by_column(const Row& row) {
  HeadingWords columns;
  for (const std::string& cell :
       std::span(row.cells).first(std::min(row.cells.size(), searched_columns))) {
    columns.push_back(heading_words(
        cell.size() > longest_heading || is_figure(cell) ? std::string_view() : cell));
  }
  return columns;
}

/// Fills in what the words beside the side say. False if that is nothing that an end could be.
bool read_stem(SideReading& reading, std::vector<std::string> words, std::size_t sides) {
  if (!reading.wordless) words.erase(words.begin() + static_cast<std::ptrdiff_t>(reading.word));
  for (const std::string& word : words) reading.stem += word;
  reading.subject = subject_of(words);
  if (sides == source_and_target) {
    if (reading.stem.empty()) reading.subject = Subject::source;
    if (reading.stem == "id") reading.subject = Subject::source_id;
    reading.sure = reading.stem.empty() ||
                   is_one_of(reading.stem, "id node nodeid vertex name device host ip");
  }
  const bool needs_noun = is_one_of(all_sides[sides].left, "x in _");
  if (needs_noun && (reading.subject == Subject::side || reading.subject == Subject::unknown))
    return false;
  return reading.subject != Subject::attribute && std::ranges::none_of(reading.stem, is_digit) &&
         !(reading.wordless && reading.stem.empty());
}

std::vector<SideReading> readings_of(const HeadingWords& columns, std::size_t sides,
                                     std::string_view side_words) {
  std::vector<SideReading> readings;
  for (std::size_t rank = 0; !side_words.empty(); ++rank) {
    const std::string_view side = take_word(side_words);
    for (std::size_t column = 0; column < columns.size(); ++column) {
      const std::vector<std::string>& words = columns[column];
      const auto word = static_cast<std::size_t>(std::ranges::find(words, side) - words.begin());
      if (words.empty() || (side != "_" && word == words.size())) continue;
      SideReading reading{column, rank, word, side == "_"};
      if (read_stem(reading, words, sides)) readings.push_back(std::move(reading));
    }
  }
  return readings;
}

struct HeadingPair {
  std::size_t sides = 0;
  const SideReading* left = nullptr;
  const SideReading* right = nullptr;

  Subject subject() const { return std::max(left->subject, right->subject); }
  bool sure() const { return left->sure && right->sure; }
  bool has(std::size_t column) const { return left->column == column || right->column == column; }

  /// People also write `source` with `dest_id`, and `hostname` with `neighbor`.
  bool matches() const {
    if (left->column == right->column || (left->wordless && left->column > right->column))
      return false;
    if (left->stem == right->stem || sure()) return true;
    if (sides == source_and_target) return subject() <= Subject::name;
    return sides == local_and_remote && subject() <= Subject::thing && left->stem != "id";
  }

  /// Lower is better.
  auto rank() const {
    return std::tuple(subject(), !sure() && left->stem != right->stem,
                      std::min(left->subject, right->subject), sides,
                      subject() == Subject::unknown ? 0 : left->stem.size() + right->stem.size(),
                      left->rank + right->rank, left->column, right->column);
  }

  bool rivals(const HeadingPair& best) const {
    return (sure() && best.sure()) || subject() <= Subject::device ||
           (best.subject() > Subject::device && subject() < Subject::port);
  }
};

SidedHeadings described(const HeadingPair& best, const std::vector<HeadingPair>& pairs,
                        const Row& row) {
  SidedHeadings found{{best.left->column, best.right->column}, best.subject(), best.right->word};
  const std::string left = heading_key(row.cells[found.ends.source]);
  const std::string right = heading_key(row.cells[found.ends.target]);
  found.tied = std::ranges::count_if(row.cells, [&](const std::string& cell) {
                 const std::string key = heading_key(cell);
                 return key == left || key == right;
               }) > 2;
  for (const HeadingPair& pair : pairs) {
    found.sure = found.sure || pair.sure();
    if (best.has(pair.left->column) || best.has(pair.right->column)) continue;
    found.accompanied = true;
    found.rivalled = found.rivalled || pair.rivals(best);
  }
  // Only a source and a target give an edge a direction other than that of the columns.
  if (best.sides != source_and_target && found.ends.source > found.ends.target) {
    found.ends = {found.ends.target, found.ends.source};
    found.side_word = best.left->word;
  }
  return found;
}

}  // namespace

std::string heading_key(std::string_view cell) {
  std::string key = lowercase(cell);
  std::erase_if(key, [](char c) { return !is_letter(c) && !is_digit(c) && (c & 0x80) == 0; });
  return key;
}

std::optional<SidedHeadings> sided_headings(const Row& row) {
  const HeadingWords columns = words_by_column(row);
  std::array<std::vector<SideReading>, all_sides.size()> lefts;
  std::array<std::vector<SideReading>, all_sides.size()> rights;
  std::vector<HeadingPair> pairs;
  for (std::size_t sides = 0; sides < all_sides.size(); ++sides) {
    rights[sides] = readings_of(columns, sides, all_sides[sides].right);
    if (!rights[sides].empty()) lefts[sides] = readings_of(columns, sides, all_sides[sides].left);
    for (const SideReading& left : lefts[sides]) {
      for (const SideReading& right : rights[sides]) {
        if (const HeadingPair pair{sides, &left, &right}; pair.matches()) pairs.push_back(pair);
      }
    }
  }
  if (pairs.empty()) return std::nullopt;
  const HeadingPair best = std::ranges::min(pairs, {}, &HeadingPair::rank);
  SidedHeadings found = described(best, pairs, row);
  const auto is_other_device = [&](const SideReading& reading) {
    return !reading.wordless && reading.subject == Subject::device && !best.has(reading.column);
  };
  found.lopsided = !found.sure && found.subject > Subject::device &&
                   (std::ranges::any_of(lefts[best.sides], is_other_device) ||
                    std::ranges::any_of(rights[best.sides], is_other_device));
  return found;
}

namespace {

int count_sure_ends(const Row& row) {
  const HeadingWords columns = words_by_column(row);
  const auto has = [&](std::string_view side) {
    return std::ranges::any_of(readings_of(columns, source_and_target, side), &SideReading::sure)
               ? 1
               : 0;
  };
  return has(all_sides[source_and_target].left) + has(all_sides[source_and_target].right);
}

}  // namespace

bool has_sure_headings(const Row& row) { return count_sure_ends(row) == 2; }

bool has_lone_heading(const Row& row) { return count_sure_ends(row) == 1; }

std::optional<NumberedHeadings> numbered_headings(const Row& row) {
  const std::size_t first =
      is_attribute_heading(row.cell(0)) && heading_key(row.cell(1)) != "unnamed1" ? 1 : 0;
  const std::string_view start = row.cell(first);
  if (row.cells.size() < first + 2 || (!start.ends_with('0') && !start.ends_with('1')))
    return std::nullopt;
  const std::string prefix(start.substr(0, start.size() - 1));
  const std::string key = heading_key(prefix);
  const std::size_t from = start.ends_with('1') ? 1 : 0;
  if (!key.empty() && !is_one_of(key, "v x c f n var col column field unnamed")) {
    return std::nullopt;
  }
  for (std::size_t column = first; column < row.cells.size(); ++column) {
    if (row.cells[column] != prefix + std::to_string(from + column - first)) return std::nullopt;
  }
  return NumberedHeadings{first, prefix, from};
}

bool is_attribute_heading(std::string_view cell) {
  const std::string key = heading_key(cell);
  return key.empty() ||
         is_one_of(key,
                   "id index unnamed0 row weight value count cost length distance capacity "
                   "bandwidth delay latency label type time timestamp color colour slot note notes "
                   "comment edge link");
}

}  // namespace chromesh::topology
