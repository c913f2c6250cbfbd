#pragma once

#include <string>
#include <vector>

#include "chromesh/topology/graph.hpp"

namespace chromesh::deploy {

/// A machine that ssh reaches. No field holds anything that a shell or ssh would act on.
struct Machine {
  std::string user;
  std::string host;
  /// Empty for ssh's default.
  std::string port;
  /// The name or address at which the other machines reach it; empty to find it out.
  std::string address;

  std::string login() const { return user.empty() ? host : user + '@' + host; }
  friend bool operator==(const Machine&, const Machine&) = default;
};

/// Each line is `[USER@]HOST[:PORT] [address=ADDRESS]`, with # comments. A repeated line counts
/// once, as schedulers list a host for each of its cores. Throws InputError with file and
/// line.
std::vector<Machine> read_inventory(const std::string& path);

/// The machine of each host: the inventory's of that name or, if that is empty, the one that the
/// name itself spells out. Throws InputError for a host that has none.
std::vector<Machine> machines_for(const std::vector<topology::Host>& hosts,
                                  const std::vector<Machine>& inventory);

}  // namespace chromesh::deploy
