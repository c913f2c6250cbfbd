#include <fmt/format.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <istream>
#include <map>
#include <utility>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/limits.hpp"
#include "chromesh/topology/readers/parsers.hpp"

namespace chromesh::topology {
namespace {

/// Hands the text to yaml-cpp and keeps it, to look up how a null was spelled.
class KeptText : public std::streambuf {
 public:
  explicit KeptText(TextInput& input) {
    for (auto piece = input.next_piece(); !piece.empty(); piece = input.next_piece()) {
      text_ += piece;
      if (text_.size() <= limits::yaml_bytes) continue;
      input.fail_at(
          0, fmt::format("larger than the limit of {} MiB for YAML", limits::yaml_bytes >> 20));
    }
    check_brackets(input);
    plain_spaces();
    setg(text_.data(), text_.data(), text_.data() + text_.size());
  }

  std::string_view from(const YAML::Mark& mark) const {
    return std::string_view(text_).substr(
        std::min(static_cast<std::size_t>(mark.pos), text_.size()));
  }

  /// What is likely to be wrong near `mark`, where yaml-cpp's own message will not say.
  std::string_view hint(const YAML::Mark& mark) const {
    const std::string_view before =
        std::string_view(text_).substr(0, text_.size() - from(mark).size());
    const std::string_view line = std::string_view(text_).substr(before.rfind('\n') + 1);
    if (line.starts_with("```")) return "; remove the code fence";
    if (line.find('\t') < line.find_first_not_of(" \t")) return "; indent with spaces, not tabs";
    return "";
  }

  /// For a text that is not valid YAML: refuses it as a template, if it has the braces of one.
  void refuse_template(const TextInput& input) const {
    std::string_view rest = text_;
    for (Line number = 1; !rest.empty(); ++number) {
      const std::string_view line = take_line(rest);
      const std::size_t braces = std::min(line.find("{{"), line.find("{%"));
      if (braces < line.find_first_of("#\"'")) input.fail_at(number, template_refusal);
    }
  }

 private:
  /// yaml-cpp takes in all of a bracketed list before it reports the first bracket. This rough
  /// count, which trusts no line past a quote or a #, stops a flood of them before that.
  void check_brackets(const TextInput& input) const {
    std::size_t depth = 0;
    Line line = 1;
    bool trusted = true;
    for (const char c : text_) {
      if (c == '\n') ++line;
      trusted = c == '\n' || (trusted && c != '"' && c != '\'' && c != '#');
      if ((c == ']' || c == '}') && depth > 0) --depth;
      if ((c == '[' || c == '{') && trusted) check_nesting(input, line, ++depth);
    }
  }

  /// Mends no-break spaces where YAML needs a space: in indentation, and after an indicator.
  void plain_spaces() {
    if (text_.find(no_break_space) == std::string::npos) return;
    std::string mended;
    bool may_be_quoted = false;
    for (std::string_view rest = text_; !rest.empty();) {
      const char last = mended.empty() ? '\n' : mended.back();
      may_be_quoted = last != '\n' && (may_be_quoted || last == '"' || last == '\'');
      const bool mend = !may_be_quoted && rest.starts_with(no_break_space) &&
                        (is_blank(last) || last == ':' || last == '-');
      mended += mend ? ' ' : rest[0];
      rest.remove_prefix(mend ? no_break_space.size() : 1);
    }
    text_ = std::move(mended);
  }

  std::string text_;
};

Line line_of(const YAML::Mark& mark) { return static_cast<Line>(mark.line + 1); }

class YamlEvents : public YAML::EventHandler {
 public:
  YamlEvents(const TextInput& input, const KeptText& text, DocumentBuilder& document)
      : input_(input), text_(text), document_(document) {}

  void OnDocumentStart(const YAML::Mark&) override { anchored_.clear(); }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const std::string_view rest = text_.from(mark);
    const std::string_view word = rest.substr(0, rest.substr(0, 5).find_first_of(" \t\n,]}:"));
    // The mark of a missing value is that of whatever follows, which may be a key `null`.
    const bool next_key = rest.substr(word.size()).starts_with(':') && !document_.awaits_key();
    if (is_one_of(word, "null Null NULL") && !next_key) {
      OnScalar(mark, "", anchor, std::string(word));
    } else if (document_.depth() > 0) {
      happen({Value::Kind::null, line_of(mark)}, anchor);
    }
  }

  void OnScalar(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                const std::string& text) override {
    happen({Value::Kind::text, line_of(mark), text}, anchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value) override {
    happen({Value::Kind::list, line_of(mark)}, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string&, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value) override {
    happen({Value::Kind::map, line_of(mark)}, anchor);
  }
  void OnSequenceEnd() override { happen({}); }
  void OnMapEnd() override { happen({}); }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchored_.find(anchor);
    if (found == anchored_.end()) input_.fail_at(line_of(mark), "an alias refers to itself");
    const auto [first, end] = found->second;
    for (std::size_t i = first; i < end; ++i) {
      Event event = log_[i];
      // A long string counts as many values, for it takes as much memory.
      aliased_values_ += event.kind ? 1 + event.text.size() / sizeof(Value) : 0;
      if (aliased_values_ > limits::aliased_values) {
        input_.fail_at(line_of(mark), fmt::format("aliases stand for more than the limit of {} "
                                                  "values",
                                                  limits::aliased_values));
      }
      event.line = line_of(mark);
      happen(std::move(event));
    }
  }

 private:
  struct Event {
    /// None for the end of a list or a mapping.
    std::optional<Value::Kind> kind = {};
    Line line = 0;
    std::string text = {};
  };

  struct OpenAnchor {
    YAML::anchor_t anchor = 0;
    std::size_t depth = 0;
    std::size_t first_event = 0;
  };

  void happen(Event event, YAML::anchor_t anchor = YAML::NullAnchor) {
    if (document_.depth() == 0 && std::exchange(has_content_, true)) {
      input_.fail_at(event.line, "a second YAML document; a file may hold only one");
    }
    if (anchor != YAML::NullAnchor)
      open_anchors_.push_back({anchor, document_.depth(), log_.size()});
    if (!open_anchors_.empty()) log_.push_back(event);
    if (log_.size() > limits::held_values) {
      input_.fail_at(event.line, fmt::format("anchors hold more than the limit of {} values",
                                             limits::held_values));
    }
    pass_on(std::move(event));
    if (!open_anchors_.empty() && open_anchors_.back().depth == document_.depth()) {
      anchored_[open_anchors_.back().anchor] = {open_anchors_.back().first_event, log_.size()};
      open_anchors_.pop_back();
    }
  }

  void pass_on(Event event) {
    if (!event.kind) {
      document_.merge_keys();
      document_.close();
    } else if (event.kind == Value::Kind::list || event.kind == Value::Kind::map) {
      if (document_.awaits_key()) {
        text_.refuse_template(input_);
        input_.fail_at(event.line,
                       "not valid YAML: is a ] or } missing? A list or a mapping cannot be a key");
      }
      document_.open(*event.kind, event.line);
    } else if (document_.awaits_key()) {
      document_.key(std::move(event.text), event.line);
    } else {
      document_.scalar(*event.kind, event.line, std::move(event.text));
    }
  }

  const TextInput& input_;
  const KeptText& text_;
  DocumentBuilder& document_;
  bool has_content_ = false;
  /// The events within anchors, and for each finished anchor its range of them.
  std::vector<Event> log_;
  std::map<YAML::anchor_t, std::pair<std::size_t, std::size_t>> anchored_;
  std::vector<OpenAnchor> open_anchors_;
  std::size_t aliased_values_ = 0;
};

}  // namespace

void parse_yaml(TextInput& input, DocumentBuilder& document) {
  KeptText text(input);
  std::istream stream(&text);
  YamlEvents events(input, text, document);
  try {
    YAML::Parser parser(stream);
    // yaml-cpp finds empty documents without end in some faulty texts, such as a lone comma.
    for (int documents = 0; parser.HandleNextDocument(events); ++documents) {
      if (documents == 10) input.fail_at(0, "not valid YAML: stray text outside the document");
    }
  } catch (const YAML::Exception& error) {
    text.refuse_template(input);
    input.fail_at(line_of(error.mark),
                  fmt::format("not valid YAML: {}{}", printable(error.msg), text.hint(error.mark)));
  }
}

}  // namespace chromesh::topology
