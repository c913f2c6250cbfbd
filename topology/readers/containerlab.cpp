#include "chromesh/topology/readers/containerlab.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/readers/parsers.hpp"

namespace chromesh::topology {
namespace {

constexpr std::array<std::string_view, 5> lab_sections = {"links", "nodes", "kinds", "defaults",
                                                          "groups"};

bool is_lab_section(const Value& value) {
  return std::ranges::count(lab_sections, lowercase(trim(value.key))) > 0;
}

/// Whether what is under the key is the user's own, such as variables or a place for anchors.
bool is_free_form(const Value& value) {
  return value.key.starts_with("x-") || value.key.find_first_of("._") == 0 ||
         value.is_under("config vars env labels extras sysctls components");
}

bool is_like_a_node(const Value& value) { return value.find("kind image") != nullptr; }

bool is_like_links(const Value& value) {
  return value.is_under("endpoints") || (value.kind == Value::Kind::list &&
                                         std::ranges::any_of(value.items, [](const Value& item) {
                                           return item.find("endpoints endpoint") != nullptr;
                                         }));
}

void refuse_repeated_keys(const TextInput& input, const Value& map) {
  std::set<std::string_view> seen;
  for (const Value& item : map.items) {
    if (map.kind != Value::Kind::map || seen.insert(item.key).second) continue;
    input.fail_at(item.line, fmt::format("the key {} is given twice", quote(item.key)));
  }
}

}  // namespace

void Containerlab::fail_misplaced(const Value& value, std::string_view place) const {
  input_.fail_at(value.line, fmt::format("{} is misplaced: {}; check its indentation",
                                         quote(value.key), place));
}

void Containerlab::check_rendered(Line line, std::string_view name) const {
  if (name.find("{{") != std::string_view::npos) input_.fail_at(line, template_refusal);
}

/// "node:interface", or a mapping with a `node`.
std::string_view Containerlab::node_of(const Value& endpoint) const {
  const Value* node = endpoint.find("node");
  const std::string_view text = name_in(input_, node != nullptr ? *node : endpoint, "an endpoint");
  check_rendered(endpoint.line, text.substr(0, text.find(':')));
  return trim(text.substr(0, text.find(':')));
}

void Containerlab::add_link(const Value& link) {
  refuse_repeated_keys(input_, link);
  const Value* ends = link.find("endpoints");
  if (ends == nullptr && link.find("endpoint") != nullptr) {
    outside_links_.add(link.line);
    return;
  }
  if (ends == nullptr || ends->items.size() != 2) {
    input_.fail_at(link.line, "a link needs two 'endpoints'");
  }
  const EdgeRecord edge{link.line, node_of(ends->items[0]), node_of(ends->items[1])};
  const auto is_reserved = [](std::string_view node) {
    return is_one_of(node, "host mgmt-net macvlan");
  };
  if (is_reserved(edge.source) || is_reserved(edge.target)) {
    outside_links_.add(link.line);
  } else {
    pass_edge(sink_, edge, link);
  }
}

void Containerlab::check_below(const Value& value) const {
  if (is_free_form(value)) return;
  if (is_like_links(value))
    fail_misplaced(value, "links belong in the list 'links', directly under 'topology'");
  if (value.is_under("nodes") && value.kind == Value::Kind::map && !value.items.empty() &&
      !is_like_a_node(value)) {
    fail_misplaced(value, "it belongs directly under 'topology'");
  }
  for (const Value& item : value.items) check_below(item);
}

void Containerlab::check_sections(const Value& root, const Value& topology) const {
  refuse_repeated_keys(input_, root);
  refuse_repeated_keys(input_, topology);
  for (const Value& item : root.items) {
    if (&item == &topology || is_free_form(item)) continue;
    if (is_lab_section(item)) fail_misplaced(item, "it belongs directly under 'topology'");
    if (is_like_a_node(item)) fail_misplaced(item, "a node belongs directly under 'nodes'");
    check_below(item);
  }
  for (const Value& item : topology.items) {
    if (item.is_under("links nodes") || is_free_form(item)) continue;
    if (!is_lab_section(item)) {
      if (is_like_a_node(item)) fail_misplaced(item, "a node belongs directly under 'nodes'");
      const auto near = nearest(lowercase(item.key), lab_sections);
      input_.fail_at(
          item.line,
          fmt::format(
              "unknown key {} under 'topology'; {}", quote(item.key),
              near ? fmt::format("did you mean '{}'?", *near)
                   : "the keys there are 'nodes', 'links', 'kinds', 'groups' and 'defaults'"));
    }
    check_below(item);
  }
}

void Containerlab::add_node(const Value& node) {
  check_rendered(node.line, node.key);
  if (node.is_under("links") && node.kind != Value::Kind::map)
    fail_misplaced(node, "it belongs directly under 'topology'");
  if (node.is_under("kinds") && std::ranges::any_of(node.items, is_like_a_node))
    fail_misplaced(node, "it belongs directly under 'topology'");
  if (node.kind == Value::Kind::list || (node.is_scalar() && lowercase(node.text) != "null")) {
    fail_misplaced(node, "under 'nodes' it would be a node, which has a mapping or nothing");
  }
  refuse_repeated_keys(input_, node);
  for (const Value& item : node.items) {
    if (!is_free_form(item) && is_like_a_node(item))
      fail_misplaced(item, "a node belongs directly under 'nodes'");
    check_below(item);
  }
  sink_.declare(node.line, node.key, facts_in(node, sink_.wanted_facts()));
}

void Containerlab::finish(const Value& root) {
  const Value& topology = *root.find("topology");
  check_sections(root, topology);
  const Value* nodes = topology.find("nodes");
  if (nodes == nullptr || nodes->kind != Value::Kind::map) {
    input_.fail_at(topology.line, "a containerlab topology needs a mapping under 'nodes'");
  }
  if (const Value* links = topology.find("links")) {
    require_list(input_, links);
    // Only a list that came by a merge key still has its items.
    for (const Value& link : links->items) add_link(link);
  }
  for (const Value& node : nodes->items) add_node(node);
  input_.warn(outside_links_, fmt::format("dropped {} to the host or another place outside the lab",
                                          count_of(outside_links_.count, "link")));
}

}  // namespace chromesh::topology
