#include <iterator>
#include <nlohmann/json.hpp>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/readers/parsers.hpp"

namespace chromesh::topology {
namespace {

using Json = nlohmann::json;

/// Python's json module writes NaN and Infinity, which JSON lacks. They are passed on as null.
class Characters {
 public:
  explicit Characters(TextInput& input) : input_(input) {}

  char peek() {
    if (!pending_.empty()) return pending_[0];
    const char c = input_.peek();
    if (in_string_ || (c != 'N' && c != 'I' && c != '-')) return c;
    if (c == '-') {
      input_.get();
      if (input_.peek() != 'I') return (pending_ = "-")[0];
    }
    std::string word;
    while (is_letter(input_.peek())) word += input_.get();
    if (!is_one_of(word, "NaN Infinity")) input_.fail("not valid JSON: found " + quote(word));
    return (pending_ = "null")[0];
  }

  void advance() {
    if (!pending_.empty()) {
      pending_.remove_prefix(1);
      return;
    }
    const char c = input_.get();
    if (c == '"' && !escaped_) in_string_ = !in_string_;
    escaped_ = c == '\\' && !escaped_;
  }

 private:
  TextInput& input_;
  std::string_view pending_;
  bool in_string_ = false;
  bool escaped_ = false;
};

/// The library takes a range. The end of this one is the 0 that it stops at by itself.
struct CharacterIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = char;

  Characters* characters = nullptr;

  char operator*() const { return characters->peek(); }
  CharacterIterator& operator++() {
    characters->advance();
    return *this;
  }
  bool operator==(const CharacterIterator&) const = default;
};

class JsonEvents {
 public:
  JsonEvents(TextInput& input, DocumentBuilder& document) : input_(input), document_(document) {}

  bool null() { return scalar(Value::Kind::null, ""); }
  bool boolean(bool value) { return scalar(Value::Kind::text, value ? "true" : "false"); }
  bool number_integer(std::int64_t n) { return scalar(Value::Kind::number, std::to_string(n)); }
  bool number_unsigned(std::uint64_t n) { return scalar(Value::Kind::number, std::to_string(n)); }
  bool number_float(double, const std::string& text) { return scalar(Value::Kind::number, text); }
  bool string(const std::string& text) { return scalar(Value::Kind::text, text); }
  static bool binary(const Json::binary_t&) { return false; }
  bool start_object(std::size_t) { return open(Value::Kind::map); }
  bool start_array(std::size_t) { return open(Value::Kind::list); }
  bool end_object() { return end_array(); }

  bool end_array() {
    document_.close();
    return true;
  }

  bool key(const std::string& text) {
    document_.key(text, input_.line());
    return true;
  }

  /// The library's message starts with a position, and may end by quoting megabytes.
  bool parse_error(std::size_t, const std::string&, const Json::exception& error) {
    std::string_view cause = error.what();
    const std::size_t dash = cause.find(" - ");
    cause.remove_prefix(dash != std::string_view::npos ? dash + 3 : cause.find("] ") + 2);
    input_.fail("not valid JSON: " + printable(cause.substr(0, 160)));
  }

 private:
  bool scalar(Value::Kind kind, std::string text) {
    input_.begin_token();
    document_.scalar(kind, input_.line(), std::move(text));
    return true;
  }

  bool open(Value::Kind kind) {
    input_.begin_token();
    document_.open(kind, input_.line());
    return true;
  }

  TextInput& input_;
  DocumentBuilder& document_;
};

}  // namespace

void parse_json(TextInput& input, DocumentBuilder& document) {
  Characters characters(input);
  JsonEvents events(input, document);
  constexpr bool whole_input = true;
  constexpr bool skip_comments = true;
  Json::sax_parse(CharacterIterator{&characters}, CharacterIterator{}, &events,
                  Json::input_format_t::json, whole_input, skip_comments);
}

}  // namespace chromesh::topology
