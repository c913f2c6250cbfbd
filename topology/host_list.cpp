#include "chromesh/topology/host_list.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "chromesh/support/text.hpp"
#include "chromesh/topology/readers/readers.hpp"

namespace chromesh::topology {

void HostList::add_vertex(Line line, std::string_view name) {
  check_vertex_count(input_, entries_.size() + 1);
  entries_.push_back({line, static_cast<std::uint32_t>(hosts_.size()), std::string(trim(name))});
}

void HostList::add_host(Line line, std::string_view name) {
  constexpr std::size_t most_name_bytes = 255;
  name = trim(name);
  const auto fail = [&](std::string_view cause) {
    input_.fail_at(line, fmt::format("host {} {}", quote(name), cause));
  };
  if (name.empty() || name.size() > most_name_bytes || printable(name) != name) {
    fail(fmt::format("needs a printable name of 1 to {} bytes", most_name_bytes));
  }
  if (!host_names_.emplace(name).second) fail("is listed twice");
  if (entries_.empty() || entries_.back().host != hosts_.size()) fail("has no vertices");
  hosts_.push_back({std::string(name), {}});
}

std::vector<Host> HostList::resolve(const std::vector<std::string>& names) const {
  if (hosts_.empty()) return {};
  std::vector<const Entry*> placed(names.size());
  for (const Entry& entry : entries_) {
    const auto fail = [&](const std::string& cause) {
      input_.fail_at(entry.line,
                     fmt::format("host {} lists {}, which {}", quote(hosts_[entry.host].name),
                                 quote(entry.vertex), cause));
    };
    const auto found = std::ranges::lower_bound(names, entry.vertex, natural_less);
    if (found == names.end() || *found != entry.vertex) fail("is not a vertex");
    const Entry*& earlier = placed[static_cast<std::size_t>(found - names.begin())];
    if (earlier != nullptr) fail("is on host " + quote(hosts_[earlier->host].name) + " already");
    earlier = &entry;
  }

  std::vector<Host> hosts = hosts_;
  for (std::uint32_t v = 0; v < names.size(); ++v) {
    if (placed[v] == nullptr) {
      input_.fail_at(entries_[0].line,
                     fmt::format("'hosts' leaves out {}, first {}",
                                 count_of(names.size() - entries_.size(), "vertex", "vertices"),
                                 quote(names[v])));
    }
    hosts[placed[v]->host].vertices.push_back(v);
  }
  return hosts;
}

}  // namespace chromesh::topology
