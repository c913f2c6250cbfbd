#include "chromesh/topology/readers/table/evidence.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/readers/table/guesses.hpp"

namespace chromesh::topology {
namespace {

enum class WordShape { number, letter, word };

WordShape shape_of(const std::string& word) {
  if (is_digit(word[0])) return WordShape::number;
  return word.size() == 1 ? WordShape::letter : WordShape::word;
}

/// Whether `cell` is made like the heading, as switch_c is like switch_b, and spine1 like leaf2.
bool is_made_like(std::string_view cell, std::vector<std::string> heading,
                  const SidedHeadings& headings) {
  std::vector<std::string> words = heading_words(cell);
  const std::size_t side = headings.side_word;
  if (words.size() != heading.size() || side >= words.size() ||
      shape_of(words[side]) != shape_of(heading[side])) {
    return false;
  }
  const bool by_word = shape_of(heading[side]) == WordShape::word;
  words.erase(words.begin() + static_cast<std::ptrdiff_t>(side));
  heading.erase(heading.begin() + static_cast<std::ptrdiff_t>(side));
  if (by_word) return !words.empty() && words == heading;
  return words == heading || headings.subject >= Subject::unknown ||
         subject_of(words) < Subject::unknown;
}

/// The block of figures under `top` rows and right of `left` columns.
class Block {
 public:
  Block(Rows rows, std::size_t top, std::size_t left) : rows_(rows.subspan(top)), left_(left) {
    for (const Row& row : rows_)
      width_ = std::max(width_, row.cells.size() - std::min(left, row.cells.size()));
  }

  /// `cut` says that more rows may follow.
  bool is_matrix(bool cut) const {
    if (rows_.size() < 3 || width_ < 3) return false;
    bool binary = true;
    for (const Row& row : rows_) {
      for (std::size_t column = left_; column < row.cells.size(); ++column) {
        const std::string& cell = row.cells[column];
        if (!cell.empty() && !is_figure(cell) &&
            !is_one_of(lowercase(cell), "true false inf nan -"))
          return false;
        const double value = parse_number(cell).value_or(is_figure(cell) ? 2 : 0);
        binary = binary && (value == 0 || std::abs(value) == 1);
      }
    }
    const bool square = rows_.size() == width_ || (cut && rows_.size() < width_);
    if (binary) return square || left_ == 0;
    if (!square) return false;
    bool symmetric = true;
    bool hollow = true;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      hollow = hollow && parse_number(at(i, i)).value_or(0) == 0;
      for (std::size_t j = 0; j < i; ++j) symmetric = symmetric && at(i, j) == at(j, i);
    }
    // Three weighted edges are one or the other by chance.
    return width_ == 3 ? symmetric && hollow : symmetric || hollow;
  }

 private:
  std::string_view at(std::size_t row, std::size_t column) const {
    return rows_[row].cell(left_ + column);
  }

  Rows rows_;
  std::size_t left_;
  std::size_t width_ = 0;
};

/// Whether the first row and the first column have the same names, around an empty corner.
bool has_matrix_labels(Rows rows) {
  if (rows.size() < 4 || rows[0].cells.size() < rows.size() || !rows[0].cell(0).empty())
    return false;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    if (rows[i].cell(0).empty() || rows[i].cell(0) != rows[0].cell(i)) return false;
  }
  return true;
}

/// All sources in one row and all targets in another, as tensor libraries keep them.
bool is_two_rows_of_ends(Rows rows) {
  return rows.size() == 2 && rows[0].cells.size() >= 5 &&
         std::ranges::all_of(rows, [&](const Row& row) {
           return row.cells.size() == rows[0].cells.size() &&
                  std::ranges::all_of(row.cells, [](const std::string& cell) {
                    return parse_count(cell).has_value();
                  });
         });
}

}  // namespace

bool is_numeric_column(Rows rows, std::size_t column) {
  const auto filled = [&](const Row& row) { return !row.cell(column).empty(); };
  return std::ranges::any_of(rows, filled) && std::ranges::all_of(rows, [&](const Row& row) {
           return !filled(row) || is_figure(row.cell(column));
         });
}

bool starts_with_row_numbers(Rows rows) {
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (parse_count(rows[i].cell(0)) != i + (rows[0].cell(0) == "1" ? 1 : 0)) return false;
  }
  return !rows.empty();
}

bool recurs(const Row& row, Rows others, EndColumns ends) {
  const auto is_end = [&](std::string_view cell) {
    return !cell.empty() && (cell == row.cell(ends.source) || cell == row.cell(ends.target));
  };
  return std::ranges::any_of(others, [&](const Row& other) {
    return is_end(other.cell(ends.source)) || is_end(other.cell(ends.target));
  });
}

bool heads_numbers(const Row& row, Rows below, bool known_words_only) {
  if (std::ranges::any_of(row.cells, is_figure)) return false;
  for (std::size_t column = 0; column < row.cells.size(); ++column) {
    if (row.cells[column].empty() || !is_numeric_column(below, column)) continue;
    if (!known_words_only || is_attribute_heading(row.cells[column])) return true;
  }
  return false;
}

Belief belief_in(const SidedHeadings& headings, const Row& row, Rows below) {
  const std::vector<std::string> words = heading_words(row.cells[headings.ends.target]);
  const bool terse = heading_key(row.cells[headings.ends.target]).size() <= 4;
  const auto speaks_against = [&](const Row& other) {
    // Files that were joined repeat their header.
    if (!terse && other.cells == row.cells) return false;
    return recurs(row, {&other, 1}, headings.ends) ||
           (!row.cells[0].empty() && recurs(row, {&other, 1}, {}));
  };
  if (std::ranges::any_of(below, speaks_against)) return Belief::none;
  const bool known = headings.subject < Subject::unknown;
  const bool attributes = std::ranges::any_of(row.cells, [](const std::string& cell) {
    return !cell.empty() && is_attribute_heading(cell);
  });
  const bool usual = headings.subject != Subject::side || words.size() == 1;
  if (known && (attributes || (below.empty() && headings.accompanied) ||
                (usual && heads_numbers(row, below, false))))
    return Belief::sure;

  const auto has_like = [&](const Row& other) {
    return other.cells != row.cells &&
           (is_made_like(other.cell(headings.ends.source), words, headings) ||
            is_made_like(other.cell(headings.ends.target), words, headings));
  };
  // A data frame may call its column of values 0.
  const auto is_value = [](const std::string& cell) { return cell != "0" && is_figure(cell); };
  const bool like_a_name =
      terse && !known && !headings.accompanied && shape_of(words.back()) == WordShape::number;
  if (below.size() < (terse ? 2U : 1U) || like_a_name || std::ranges::any_of(row.cells, is_value) ||
      std::ranges::any_of(below, has_like)) {
    return Belief::none;
  }
  return attributes || (known && headings.accompanied) ? Belief::sure : Belief::likely;
}

Belief belief_in(const NumberedHeadings& headings, const Row& row, Rows below,
                 bool from_data_frame) {
  const std::size_t first = headings.first_column;
  if (below.empty()) return Belief::none;
  if (first > 0 && starts_with_row_numbers(below)) return Belief::sure;
  const auto differs = [&](std::size_t column) {
    return std::ranges::none_of(below, [&](const Row& other) {
      const std::string_view cell = other.cell(column);
      return cell.empty() || (cell.starts_with(headings.prefix) &&
                              parse_count(cell.substr(headings.prefix.size())));
    });
  };
  const bool lone = !recurs(row, below, {first, first + 1});
  // Blanks are for lists that people type, where c1 c2 may well be a link of its own.
  const bool plausible = from_data_frame || headings.bare_from_zero() ||
                         (!headings.prefix.empty() && !is_one_of(headings.prefix, "c f n v x"));
  if (lone && plausible && differs(first) && differs(first + 1)) return Belief::likely;
  if (!from_data_frame || below.size() < 2 ||
      (headings.prefix.empty() && !headings.bare_from_zero()))
    return Belief::none;
  for (std::size_t column = first + (lone && headings.prefix.empty() ? 0 : 2);
       column < row.cells.size(); ++column) {
    if (differs(column)) return Belief::likely;
  }
  // Vertices that are numbered from 0 would go on with 2.
  const auto is_far = [&](const Row& other) {
    return parse_count(other.cell(first)) >= 10U && parse_count(other.cell(first + 1)) >= 10U;
  };
  return headings.prefix.empty() && std::ranges::all_of(below, is_far) ? Belief::likely
                                                                       : Belief::none;
}

bool stands_apart(const Row& row, Rows below) {
  if (below.size() < 2 || recurs(row, below, {}) || std::ranges::any_of(row.cells, is_figure))
    return false;
  if (row.cells.size() == 2) {
    const auto has_letter = [](const Row& other) {
      return other.cell(0).size() == 1 || other.cell(1).size() == 1;
    };
    return row.cells[0].size() == 1 && row.cells[1].size() == 1 && is_letter(row.cells[0][0]) &&
           is_letter(row.cells[1][0]) && std::ranges::none_of(below, has_letter);
  }
  const auto has_known_word = [](std::string_view cell) {
    return std::ranges::any_of(heading_words(cell), [](const std::string& word) {
      return subject_of({&word, 1}) != Subject::unknown;
    });
  };
  std::size_t known = 0;
  for (std::size_t column = 0; column < std::min<std::size_t>(row.cells.size(), 32); ++column) {
    const std::string& cell = row.cells[column];
    if (std::ranges::any_of(
            below, [&](const Row& other) { return !cell.empty() && other.cell(column) == cell; }))
      return false;
    if (std::ranges::none_of(cell, is_digit) && has_known_word(cell)) ++known;
  }
  return known >= 2 && 2 * known > row.cells.size();
}

bool is_matrix(Rows rows) {
  if (rows.empty() || has_sure_headings(rows[0])) return false;
  // A sample ends early where rows are very long.
  const bool cut = rows.size() >= sampled_rows || rows.back().cells.size() > sampled_rows / 2;
  for (std::size_t top = 0; top < std::min<std::size_t>(rows.size(), 3); ++top) {
    if (has_matrix_labels(rows.subspan(top)) || Block(rows, top, 0).is_matrix(cut) ||
        Block(rows, top, 1).is_matrix(cut)) {
      return true;
    }
    // Only a title or counts may stand above the labels.
    if (top > 0 && rows[top - 1].cells.size() >= rows.back().cells.size()) break;
  }
  return is_two_rows_of_ends(rows);
}

bool could_be_adjacency(Rows rows) {
  const auto is_printed_pair = [](const Row& row) {
    return row.cells.size() == 1 && row.cells[0].starts_with('(');
  };
  if (2 * static_cast<std::size_t>(std::ranges::count_if(rows, is_printed_pair)) > rows.size())
    return false;
  std::set<std::string_view> vertices;
  std::size_t numbered = 0;
  bool words = false;
  for (const Row& row : rows) {
    if (!vertices.insert(row.cell(0)).second && row.cells.size() > 2) return false;
    if (is_one_of(heading_key(row.cell(0)),
                  "nodes vertices edges links arcs graph section begin eof"))
      return false;
    numbered += parse_count(row.cell(0)) ? 1U : 0U;
    for (const std::string& cell : row.cells) {
      if (cell.find_first_of("=<>{}[]*") != std::string::npos || cell.ends_with('.') ||
          (is_figure(cell) && !parse_count(cell)))
        return false;
      words = words || !parse_count(cell);
    }
  }
  // Numbers beside names are weights or counts, and words beside numbers are labels.
  const auto has_number = [](const Row& row) { return std::ranges::any_of(row.cells, is_figure); };
  return !words || (numbered == 0 && std::ranges::none_of(rows, has_number));
}

std::string listed(const Row& row) {
  std::string list;
  for (std::size_t i = 0; i < std::min<std::size_t>(row.cells.size(), 12); ++i) {
    list += (i == 0 ? "" : ", ") + quote(row.cells[i]);
  }
  return list;
}

}  // namespace chromesh::topology
