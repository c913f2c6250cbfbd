#pragma once

#include <string>
#include <vector>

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

/// Reads `[USER@]HOST[:PORT] [address=ADDRESS]`. Throws topology::InputError with the cause.
Machine parse_machine(std::string_view line);

/// A machine on each line, with # comments. A repeated line counts once, as schedulers list a host
/// for each of its cores. Throws topology::InputError with file and line.
std::vector<Machine> read_inventory(const std::string& path);

}  // namespace chromesh::deploy
