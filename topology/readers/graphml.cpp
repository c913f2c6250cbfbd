#include <expat.h>
#include <fmt/format.h>

#include <algorithm>
#include <exception>
#include <map>
#include <memory>
#include <vector>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/limits.hpp"
#include "chromesh/topology/readers/readers.hpp"

namespace chromesh::topology {
namespace {

#if XML_MAJOR_VERSION * 100 + XML_MINOR_VERSION >= 209
constexpr auto expat_byte_index = XML_GetCurrentByteIndex64;
constexpr auto expat_line_number = XML_GetCurrentLineNumber64;
#else
constexpr auto expat_byte_index = XML_GetCurrentByteIndex;
constexpr auto expat_line_number = XML_GetCurrentLineNumber;
#endif

std::string_view local_name(std::string_view name) { return name.substr(name.rfind(':') + 1); }

std::optional<std::string_view> attribute(const XML_Char** attributes, std::string_view name) {
  for (; attributes[0] != nullptr; attributes += 2) {
    if (attributes[0] == name) return attributes[1];
  }
  return std::nullopt;
}

class GraphmlReader {
 public:
  GraphmlReader(TextInput& input, Sink& sink) : input_(input), sink_(sink) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), relay<&GraphmlReader::start>, relay<&GraphmlReader::end>);
    XML_SetCharacterDataHandler(parser_.get(), relay<&GraphmlReader::characters>);
    XML_SetEntityDeclHandler(parser_.get(), relay<&GraphmlReader::refuse_entity>);
  }

  void read() {
    // XML allows nothing before its declaration, but people leave blank lines there.
    while (is_blank(input_.peek())) skipped_lines_ += input_.get() == '\n' ? 1U : 0U;
    std::uint64_t fed_bytes = 0;
    for (bool last = false; !last;) {
      const std::string_view piece = input_.next_piece();
      last = piece.empty();
      const XML_Status status =
          XML_Parse(parser_.get(), piece.data(), static_cast<int>(piece.size()), last ? 1 : 0);
      if (failure_) std::rethrow_exception(failure_);
      if (status != XML_STATUS_OK) {
        fail(fmt::format("not well-formed XML: {}",
                         XML_ErrorString(XML_GetErrorCode(parser_.get()))));
      }
      fed_bytes += piece.size();
      const auto parsed_bytes = expat_byte_index(parser_.get());
      if (parsed_bytes >= 0) parsed_bytes_ = static_cast<std::uint64_t>(parsed_bytes);
      if (fed_bytes > parsed_bytes_ + limits::token_bytes) input_.fail_long_token();
    }
    if (graphs_ == 0) input_.fail_at(0, "the file has no <graph>");
  }

 private:
  enum class Tag { root, key, graph, node, edge, data, yed_label, other };

  struct Key {
    /// Its attr.name in lower case, and as written.
    std::string meaning;
    std::string name;
    bool for_edges = false;
  };

  struct Element {
    Tag tag = Tag::other;
    Line line = 0;
    /// A node's or key's id, an edge's source, or what a datum means.
    std::string name = {};
    std::string target = {};
    /// An edge's color, or a datum's text.
    std::string value = {};
    PositionParts position = {};
    VertexFacts facts = {};
    EdgeFacts edge_facts = {};
    /// That of a key, of its default, or of a datum.
    const Key* key = nullptr;
  };

  static bool holds_text(const Element& element) {
    return element.tag == Tag::data || element.tag == Tag::yed_label;
  }

  /// Exceptions must not pass through expat's frames.
  template <auto handler, class... Arguments>
  static void relay(void* data, Arguments... arguments) {
    auto& self = *static_cast<GraphmlReader*>(data);
    if (self.failure_) return;
    try {
      (self.*handler)(arguments...);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  Line line() const { return static_cast<Line>(expat_line_number(parser_.get())) + skipped_lines_; }
  [[noreturn]] void fail(std::string_view cause) const { input_.fail_at(line(), cause); }

  void refuse_entity(const XML_Char*, int, const XML_Char*, int, const XML_Char*, const XML_Char*,
                     const XML_Char*, const XML_Char*) const {
    fail("entity declarations are not read");
  }

  std::string required(const XML_Char** attributes, std::string_view tag,
                       std::string_view name) const {
    const auto value = attribute(attributes, name);
    if (!value) fail(fmt::format("<{}> has no {}", tag, name));
    return std::string(*value);
  }

  void start(const XML_Char* full_name, const XML_Char** attributes) {
    check_nesting(input_, line(), open_.size() + 1);
    const std::string name = lowercase(local_name(full_name));
    Element element{Tag::other, line()};
    if (open_.empty()) {
      if (name != "graphml") fail(fmt::format("expected <graphml>, found {}", quote(full_name)));
      element.tag = Tag::root;
    } else if (holds_text(open_.back()) || open_.back().tag == Tag::other) {
      if (name == "geometry") take_yed_position(attributes);
      if (name == "nodelabel") element.tag = Tag::yed_label;
    } else {
      describe(element, name, attributes);
    }
    open_.push_back(std::move(element));
  }

  void describe(Element& element, const std::string& name, const XML_Char** attributes) {
    if (name == "node") {
      element.tag = Tag::node;
      element.facts.value = default_value_;
      element.name = required(attributes, name, "id");
    } else if (name == "edge") {
      element.tag = Tag::edge;
      element.name = required(attributes, name, "source");
      element.target = required(attributes, name, "target");
      element.value = default_color_;
      element.edge_facts = default_facts_;
    } else if (name == "data") {
      const auto key = keys_.find(attribute(attributes, "key").value_or(""));
      if (key == keys_.end()) return;
      element = {Tag::data, line(), key->second.meaning};
      element.key = &key->second;
    } else if (name == "default" && open_.back().tag == Tag::key) {
      element = {Tag::data, line(), open_.back().name};
      element.key = open_.back().key;
    } else if (name == "key") {
      declare_key(element, attributes);
    } else if (name == "graph") {
      element.tag = Tag::graph;
      if (open_.size() == 1 && ++graphs_ > 1) fail("a second <graph>; a file may hold only one");
    } else if (name == "hyperedge") {
      fail("a <hyperedge> cannot be colored; edges must have two ends");
    } else if (open_.back().tag == Tag::graph && name != "desc") {
      fail(fmt::format("expected <node> or <edge> in <graph>, found {}", quote(name)));
    }
  }

  void declare_key(Element& element, const XML_Char** attributes) {
    if (keys_.size() == limits::columns) {
      fail(fmt::format("more keys than the limit of {}", limits::columns));
    }
    const std::string id = required(attributes, "key", "id");
    const std::string_view name = attribute(attributes, "attr.name").value_or(id);
    const std::string_view owner = attribute(attributes, "for").value_or("all");
    Key& key = keys_[id];
    key = {lowercase(name), std::string(name), is_one_of(owner, "edge all")};
    element = {Tag::key, line(), owner == "node" ? "" : key.meaning};
    element.key = &key;
  }

  void offer_to_edges(const Element& datum, Element& owner) {
    AttributePicker* picker = sink_.attribute_picker();
    if (picker == nullptr) return;
    if (owner.tag == Tag::edge) {
      picker->offer(owner.edge_facts, datum.key->name, datum.value);
    } else if (owner.tag == Tag::key && datum.key->for_edges) {
      picker->offer(default_facts_, datum.key->name, datum.value);
    }
  }

  /// yEd's y grows downward.
  void take_yed_position(const XML_Char** attributes) {
    const auto y = parse_number(attribute(attributes, "y").value_or(""));
    for (auto element = open_.rbegin(); y && element != open_.rend(); ++element) {
      if (element->tag != Tag::node) continue;
      element->position.offer("x", attribute(attributes, "x").value_or(""));
      element->position.offer("y", fmt::format("{}", -*y));
      return;
    }
  }

  void characters(const XML_Char* text, int length) {
    if (open_.empty() || !holds_text(open_.back())) return;
    std::string& value = open_.back().value;
    if (value.size() <= limits::name_bytes) value.append(text, static_cast<std::size_t>(length));
  }

  void end(const XML_Char*) {
    Element element = std::move(open_.back());
    open_.pop_back();
    if (element.tag == Tag::node) {
      element.facts.position = element.position.position();
      sink_.declare(element.line, element.name, element.facts);
    } else if (element.tag == Tag::edge) {
      sink_.edge({element.line, element.name, element.target, element.value, element.edge_facts});
    } else if (element.tag == Tag::yed_label) {
      const auto node = std::ranges::find(open_.rbegin(), open_.rend(), Tag::node, &Element::tag);
      if (node != open_.rend() && node->facts.label.empty())
        node->facts.offer(sink_.wanted_facts(), "label", element.value);
    } else if (element.tag == Tag::data) {
      Element& owner = open_.back();
      if (element.name == version_key) check_version(input_, element.line, element.value);
      if (owner.tag == Tag::node) {
        owner.position.offer(element.name, element.value);
        owner.facts.offer(sink_.wanted_facts(), element.name, element.value);
      }
      if (owner.tag == Tag::key && !element.key->for_edges &&
          element.key->name == sink_.wanted_facts().value)
        default_value_ = trim(element.value);
      offer_to_edges(element, owner);
      if (!is_color_key(element.name)) return;
      (owner.tag == Tag::key ? default_color_ : owner.value) = std::move(element.value);
    }
  }

  TextInput& input_;
  Sink& sink_;
  /// Told that the text is UTF-8, whatever its declaration says: TextInput has decoded it.
  std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser_{XML_ParserCreate("UTF-8"),
                                                                       XML_ParserFree};
  std::exception_ptr failure_;
  std::vector<Element> open_;
  std::map<std::string, Key, std::less<>> keys_;
  std::string default_color_;
  EdgeFacts default_facts_;
  std::string default_value_;
  std::uint64_t parsed_bytes_ = 0;
  Line skipped_lines_ = 0;
  int graphs_ = 0;
};

}  // namespace

void read_graphml(TextInput& input, Sink& sink) { GraphmlReader(input, sink).read(); }

}  // namespace chromesh::topology
