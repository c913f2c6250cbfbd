// Shuts a process off from files, sockets, clocks and other processes, so that a program that
// reaches for one is caught in the act, even if what it would have found changes no message.
// This is a check on honest mistakes, and no defense against hostile code.
#pragma once

#include <string>
#include <string_view>

namespace chromesh::coordinator {

inline constexpr int sandbox_broken = 10;

/// Is prepared once, and can then be entered cheaply by each child that the process forks.
class Sandbox {
 public:
  explicit Sandbox(int report_descriptor);

  /// From now on the process can only manage its memory, print, write to `report_descriptor` and
  /// exit. Anything else is written there, and ends it with the status `sandbox_broken`.
  /// Returns false where that cannot be done: without seccomp, or under a sanitizer.
  bool enter() const;

 private:
  /// A BPF program, or empty.
  std::string filter_;
};

/// What the process tried, from its report, in words that continue its name.
std::string describe_breach(std::string_view report);

}  // namespace chromesh::coordinator
