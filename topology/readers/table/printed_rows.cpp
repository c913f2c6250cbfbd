#include "chromesh/topology/readers/table/printed_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/limits.hpp"

namespace chromesh::topology {
namespace {

bool opens(char c) { return c == '(' || c == '[' || c == '{'; }
bool closes(char c) { return c == ')' || c == ']' || c == '}'; }

/// Follows brackets and quotes through a text. An apostrophe within a word opens no quote.
class Nesting {
 public:
  void see(char c) {
    if (quote_ != 0) {
      if (c == quote_ && !escaped_) quote_ = 0;
      escaped_ = c == '\\' && !escaped_;
    } else if ((c == '"' || c == '\'') &&
               (is_blank(last_) || opens(last_) || last_ == ',' || last_ == ':')) {
      quote_ = c;
    } else {
      depth_ += (opens(c) ? 1 : 0) - (closes(c) ? 1 : 0);
    }
    last_ = c;
  }

  bool outside() const { return depth_ <= 0 && quote_ == 0; }

 private:
  std::ptrdiff_t depth_ = 0;
  char quote_ = 0;
  char last_ = ' ';
  bool escaped_ = false;
};

/// The place of the first of `signs` outside brackets and quotes, or the text's size.
std::size_t find_outside(std::string_view text, std::string_view signs) {
  Nesting nesting;
  for (std::size_t at = 0; at < text.size(); ++at) {
    nesting.see(text[at]);
    if (nesting.outside() && signs.find(text[at]) != std::string_view::npos) return at;
  }
  return text.size();
}

std::string without_quotes(std::string_view item) {
  if (item.size() < 2 || item.find_first_of("'\"") != 0 || item.back() != item[0])
    return std::string(item);
  std::string text;
  for (std::size_t i = 1; i + 1 < item.size(); ++i) {
    if (item[i] == '\\' && (item[i + 1] == '\\' || item[i + 1] == item[0])) ++i;
    text += item[i];
  }
  return std::string(trim(text));
}

std::string_view past_remarks(std::string_view text) {
  for (text = trim(text); text.starts_with('#') || text.starts_with('%'); text = trim(text))
    take_line(text);
  return text;
}

}  // namespace

std::vector<std::string> printed_items(std::string_view inside) {
  const std::string_view separators = find_outside(inside, ",;") < inside.size() ? ",;" : " \t\n";
  std::vector<std::string> items;
  while (!(inside = trim(inside)).empty() && items.size() <= limits::columns) {
    const std::size_t end = find_outside(inside, separators);
    items.push_back(without_quotes(trim(inside.substr(0, end))));
    inside.remove_prefix(std::min(end + 1, inside.size()));
  }
  return items;
}

std::vector<std::pair<std::string, std::string>> printed_entries(std::string_view inside) {
  std::vector<std::pair<std::string, std::string>> entries;
  while (!inside.empty() && entries.size() < limits::columns) {
    const std::string_view entry = inside.substr(0, find_outside(inside, ","));
    inside.remove_prefix(std::min(entry.size() + 1, inside.size()));
    const std::size_t colon = find_outside(entry, ":");
    if (colon == entry.size()) continue;
    std::string_view value = trim(entry.substr(colon + 1));
    // NumPy prints a number with its type, as in np.float64(2.5).
    if (const std::size_t open = value.find('(');
        value.starts_with("np.") && open != value.npos && value.ends_with(')'))
      value = value.substr(open + 1, value.size() - open - 2);
    entries.emplace_back(without_quotes(trim(entry.substr(0, colon))),
                         value == "None" ? "" : without_quotes(value));
  }
  return entries;
}

std::optional<PrintedRows> PrintedRows::open(TextInput& input) {
  const std::string_view text = past_remarks(input.head());
  if (text.empty() || !opens(text[0])) return std::nullopt;
  const std::size_t close = find_outside(text, ")]}");
  const std::string_view inside = trim(text.substr(1, close - 1));
  const bool nested = !inside.empty() && opens(inside[0]);
  if (close == text.size()) {
    return nested ? std::optional(PrintedRows(input, true)) : std::nullopt;
  }
  std::string_view rest = text.substr(close + 1);
  const std::string_view beside = take_line(rest);
  rest = past_remarks(rest);
  // Text beside the brackets makes them part of a name, and text below makes them a title.
  if (!past_remarks(beside.substr(std::min(beside.find_first_not_of(" \t,;"), beside.size())))
           .empty() ||
      (!rest.empty() && !opens(rest[0])) || (!nested && printed_items(inside).size() < 2)) {
    return std::nullopt;
  }
  return PrintedRows(input, nested && rest.empty());
}

char PrintedRows::next_sign() {
  for (bool comment = false;;) {
    input_->begin_token();
    const char c = input_->get();
    comment = c != '\n' && (comment || c == '#' || c == '%');
    if (c == no_break_space[0] && input_->peek() == no_break_space[1]) {
      input_->get();
    } else if (c == '\0' || (!comment && !is_blank(c) && c != ',' && c != ';' && c != '\x1a')) {
      return c;
    }
  }
}

bool PrintedRows::next(Row& row) {
  char sign = next_sign();
  if (std::exchange(enclosed_, false)) {
    inside_ = true;
    sign = next_sign();
  }
  if (inside_ && closes(sign)) {
    inside_ = false;
    sign = next_sign();
  }
  if (sign == '\0' && !inside_) return false;
  if (sign == '\0') input_->fail("the file ends inside brackets");
  if (!opens(sign)) {
    input_->fail(
        "the edges are printed in brackets, but other text stands between them here; "
        "keep only the pairs, and print all of them");
  }
  row.line = input_->line();
  Nesting nesting;
  std::string text(1, sign);
  for (nesting.see(sign); !nesting.outside(); nesting.see(text.back())) {
    text += input_->get();
    if (text.back() == '\0') input_->fail_at(row.line, "a bracket or a quote is never closed");
  }
  const std::string_view inside = std::string_view(text).substr(1, text.size() - 2);
  if (const std::size_t colon = find_outside(inside, ":"); sign == '{' && colon < inside.size()) {
    input_->fail_at(
        row.line,
        "this looks like a printed dictionary; print the edges as pairs, as in list(graph.edges)");
  }
  row.cells = printed_items(inside);
  row.width = row.cells.size();
  row.quoted = inside.find_first_of("'\"") != std::string_view::npos;
  if (row.width > limits::columns)
    input_->fail_at(row.line, fmt::format("more columns than the limit of {}", limits::columns));
  if (row.width < 2 || row.cells.back().empty())
    input_->fail_at(row.line, fmt::format("{} is not a pair of names", quote(text)));
  return true;
}

}  // namespace chromesh::topology
