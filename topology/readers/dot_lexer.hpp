#pragma once

#include <string>
#include <string_view>

#include "chromesh/topology/input/text_input.hpp"

namespace chromesh::topology {

/// Graphviz's tokens, one ahead.
class DotLexer {
 public:
  enum class Kind { end, identifier, keyword, edge_operator, punctuation };

  explicit DotLexer(TextInput& input) : input_(input) { advance(); }

  Kind kind() const { return kind_; }
  Line line() const { return line_; }
  /// Whether the token is this keyword, in lower case, or this punctuation.
  bool at(std::string_view symbol) const { return kind_ != Kind::identifier && text_ == symbol; }
  bool accept(std::string_view symbol);
  void expect(std::string_view symbol);
  std::string expect_identifier();
  void advance();

  [[noreturn]] void fail_expecting(std::string_view what) const;

 private:
  /// Skips blanks and comments, and returns the character that comes next, unread.
  char skip_to_token();
  void skip_comment();
  void read_quoted();
  void read_html();
  void read_word();
  void read_numeral();
  char get_within(std::string_view what);

  TextInput& input_;
  Kind kind_ = Kind::end;
  std::string text_;
  Line line_ = 0;
  /// Whether the token is a name without quotes.
  bool bare_ = false;
};

}  // namespace chromesh::topology
