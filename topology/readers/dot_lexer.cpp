#include "chromesh/topology/readers/dot_lexer.hpp"

#include <fmt/format.h>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/limits.hpp"

namespace chromesh::topology {
namespace {

bool starts_word(char c) { return is_letter(c) || c == '_' || (c & 0x80) != 0; }

}  // namespace

bool DotLexer::accept(std::string_view symbol) {
  if (!at(symbol)) return false;
  advance();
  return true;
}

void DotLexer::expect(std::string_view symbol) {
  if (!accept(symbol)) fail_expecting(quote(symbol));
}

std::string DotLexer::expect_identifier() {
  if (kind_ != Kind::identifier) fail_expecting("a name");
  std::string text = std::move(text_);
  advance();
  return text;
}

void DotLexer::fail_expecting(std::string_view what) const {
  input_.fail_at(line_, fmt::format("expected {}, found {}", what,
                                    kind_ == Kind::end ? "the end of the file" : quote(text_)));
}

void DotLexer::advance() {
  const bool joined = bare_ && (input_.peek() == '-' || input_.peek() == '.');
  skip_to_token();
  const char first = input_.get();
  line_ = input_.line();
  kind_ = Kind::identifier;
  text_.assign(1, first);
  if (first == '"') {
    read_quoted();
  } else if (first == '<') {
    read_html();
  } else if (starts_word(first)) {
    read_word();
  } else if (first == '-' && (input_.peek() == '-' || input_.peek() == '>')) {
    kind_ = Kind::edge_operator;
    text_ += input_.get();
  } else if (is_digit(first) || first == '-' || first == '.') {
    if (joined) input_.fail(fmt::format("a name with '{}' in it needs quotes", first));
    read_numeral();
  } else {
    kind_ = first == '\0' ? Kind::end : Kind::punctuation;
  }
  bare_ = kind_ == Kind::identifier && first != '"';
}

char DotLexer::skip_to_token() {
  for (;;) {
    input_.begin_token();
    const char c = input_.peek();
    if (is_blank(c)) {
      input_.get();
    } else if (c == '#' || c == '/') {
      skip_comment();
    } else {
      return c;
    }
  }
}

void DotLexer::skip_comment() {
  const char kind = input_.get() == '#' ? '/' : input_.get();
  if (kind == '/') {
    while (input_.peek() != '\n' && input_.get() != '\0') continue;
  } else if (kind == '*') {
    const Line start = input_.line();
    for (char c = input_.get(); c != '*' || input_.peek() != '/'; c = input_.get()) {
      if (c == '\0') input_.fail_at(start, "a comment is never closed");
    }
    input_.get();
  } else {
    input_.fail("a name with '/' in it needs quotes");
  }
}

char DotLexer::get_within(std::string_view what) {
  const char c = input_.get();
  if (c == '\0') input_.fail_at(line_, fmt::format("{} is never closed", what));
  return c;
}

/// Two backslashes are one, as Graphviz draws them: there is no other way to end a name with one.
void DotLexer::read_quoted() {
  text_.clear();
  for (;;) {
    for (char c = get_within("a string"); c != '"'; c = get_within("a string")) {
      if (c == '\\' && input_.peek() == '\n') {
        input_.get();
      } else {
        text_ += c == '\\' && (input_.peek() == '"' || input_.peek() == '\\') ? input_.get() : c;
      }
    }
    if (text_.size() > limits::token_bytes) input_.fail_long_token();
    if (skip_to_token() != '+') return;
    input_.get();
    if (skip_to_token() != '"') input_.fail("expected a quoted string after '+'");
    input_.get();
  }
}

void DotLexer::read_html() {
  text_.clear();
  for (std::size_t depth = 1;;) {
    const char c = get_within("a '<'");
    if (c == '<') ++depth;
    if (c == '>' && --depth == 0) return;
    text_ += c;
  }
}

void DotLexer::read_word() {
  while (starts_word(input_.peek()) || is_digit(input_.peek())) text_ += input_.get();
  std::string word = lowercase(text_);
  if (!is_one_of(word, "node edge graph digraph subgraph strict")) return;
  kind_ = Kind::keyword;
  text_ = std::move(word);
}

/// Graphviz would split 10.0.0.1 or 2a in two, and so invent a vertex.
void DotLexer::read_numeral() {
  while (is_digit(input_.peek()) || input_.peek() == '.' || starts_word(input_.peek())) {
    text_ += input_.get();
  }
  if (!parse_number(text_) && text_.find_first_not_of("0123456789") != std::string::npos) {
    input_.fail(
        fmt::format("{} is neither a number nor a word; put the name in quotes", quote(text_)));
  }
}

}  // namespace chromesh::topology
