#include "chromesh/coordinator/tools/deploy/inventory.hpp"

#include <arpa/inet.h>
#include <fmt/format.h>

#include "chromesh/coordinator/tools/deploy/templates.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/support/values.hpp"
#include "chromesh/topology/input/text_input.hpp"

namespace chromesh::deploy {
namespace {

bool is_ipv6(std::string_view text) {
  in6_addr ignored{};
  return inet_pton(AF_INET6, std::string(text).c_str(), &ignored) == 1;
}

std::string host_name(std::string_view text) {
  if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
  if (is_plain(text, "._-") || is_ipv6(text)) return std::string(text);
  throw InputError(quote(text) + " is not a host's name or address");
}

Machine parse_machine(std::string_view line) {
  Machine machine;
  std::string_view login = take_word(line);
  if (const std::size_t at = login.rfind('@'); at != std::string_view::npos) {
    machine.user = login.substr(0, at);
    login.remove_prefix(at + 1);
    if (!is_plain(machine.user, "._-@")) {
      throw InputError(quote(machine.user) + " is not a user's name");
    }
  }
  const std::size_t colon = login.rfind(':');
  if (colon != std::string_view::npos && !login.ends_with(']') && !is_ipv6(login)) {
    machine.port = std::to_string(whole_between(login.substr(colon + 1), 1, 65535));
    login = login.substr(0, colon);
  }
  machine.host = host_name(login);

  constexpr std::string_view address_key = "address=";
  for (std::string_view word; !(word = take_word(line)).empty();) {
    if (!word.starts_with(address_key) || !machine.address.empty()) {
      throw InputError(fmt::format("unexpected {}; a line is [USER@]HOST[:PORT] [address=ADDRESS]",
                                   quote(word)));
    }
    machine.address = host_name(word.substr(address_key.size()));
  }
  return machine;
}

}  // namespace

std::vector<Machine> read_inventory(const std::string& path) {
  topology::TextInput input(path, std::nullopt, "");
  std::vector<Machine> machines;
  std::map<std::pair<std::string, std::string>, std::size_t> listed;
  while (const std::optional<std::string_view> line = input.next_line()) {
    const std::string_view entry = trim(line->substr(0, line->find('#')));
    if (entry.empty()) continue;
    Machine machine;
    try {
      machine = parse_machine(entry);
    } catch (const InputError& error) {
      input.fail(error.what());
    }
    const auto [earlier, is_new] =
        listed.try_emplace({machine.host, machine.port}, machines.size());
    if (is_new) machines.push_back(machine);
    if (machines[earlier->second] != machine) {
      input.fail(quote(machine.host) + " is listed before, with other settings");
    }
  }
  if (machines.empty()) input.fail_at(0, "the inventory lists no host");
  return machines;
}

std::vector<Machine> machines_for(const std::vector<topology::Host>& hosts,
                                  const std::vector<Machine>& inventory) {
  std::multimap<std::string_view, const Machine*> by_name;
  for (const Machine& machine : inventory) by_name.emplace(machine.host, &machine);
  std::vector<Machine> machines;
  for (const topology::Host& host : hosts) {
    try {
      if (inventory.empty()) {
        machines.push_back(parse_machine(host.name));
      } else if (by_name.count(host.name) == 1) {
        machines.push_back(*by_name.find(host.name)->second);
      } else {
        throw InputError("the inventory must list it exactly once");
      }
    } catch (const InputError& error) {
      throw InputError(fmt::format("the topology's host {}: {}", quote(host.name), error.what()));
    }
  }
  return machines;
}

}  // namespace chromesh::deploy
