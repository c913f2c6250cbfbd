#include "chromesh/coordinator/tools/audit/sandbox.hpp"

#include <linux/filter.h>
#include <linux/seccomp.h>
#include <seccomp.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <memory>

#include "chromesh/coordinator/tools/audit/descriptors.hpp"
#include "chromesh/support/process.hpp"

namespace chromesh::coordinator {
namespace {

constexpr int clock_breach = -1;

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
constexpr bool is_sanitized = true;
#else
constexpr bool is_sanitized = false;
#endif

// For the signal handler.
int report_to = -1;
std::uintptr_t vdso_start = 0;
std::uintptr_t vdso_end = 0;

void on_breach(int signal, siginfo_t* info, void* /*context*/) {
  const auto address = reinterpret_cast<std::uintptr_t>(info->si_addr);
  // Any other fault repeats on return, now with the default action.
  if (signal == SIGSEGV && (address < vdso_start || address >= vdso_end)) return;
  const int breach = signal == SIGSYS ? info->si_syscall : clock_breach;
  _exit(write(report_to, &breach, sizeof breach) < 0 ? 1 : sandbox_broken);
}

// Clocks are read with no system call, by code that the kernel maps into every process.
void find_vdso() {
  std::ifstream maps("/proc/self/maps");
  for (std::string line; std::getline(maps, line);) {
    if (!line.ends_with("[vdso]")) continue;
    vdso_start = std::stoull(line, nullptr, 16);
    vdso_end = std::stoull(line.substr(line.find('-') + 1), nullptr, 16);
  }
}

}  // namespace

Sandbox::Sandbox(int report_descriptor) {
  if (is_sanitized) return;
  report_to = report_descriptor;
  struct sigaction action{};
  action.sa_sigaction = on_breach;
  action.sa_flags = static_cast<int>(SA_SIGINFO | SA_RESETHAND);
  sigaction(SIGSYS, &action, nullptr);
  sigaction(SIGSEGV, &action, nullptr);

  const std::unique_ptr<void, void (*)(void*)> filter(seccomp_init(SCMP_ACT_TRAP), seccomp_release);
  if (!filter) return;
  for (const char* name : {"brk", "mmap", "munmap", "mremap", "mprotect", "madvise", "futex",
                           "write", "writev", "rt_sigreturn", "exit", "exit_group"}) {
    seccomp_rule_add(filter.get(), SCMP_ACT_ALLOW, seccomp_syscall_resolve_name(name), 0);
  }
  // The first print asks what kind of file it goes to, and does without an answer.
  for (const char* name : {"fstat", "newfstatat"}) {
    seccomp_rule_add(filter.get(), SCMP_ACT_ERRNO(ENOSYS), seccomp_syscall_resolve_name(name), 0);
  }
  find_vdso();
  const Descriptor file(memfd_create("filter", MFD_CLOEXEC), "memfd_create");
  if (seccomp_export_bpf(filter.get(), file.get()) == 0) filter_ = take_contents(file.get());
}

bool Sandbox::enter() const {
  if (filter_.empty()) return false;
  std::vector<sock_filter> code(filter_.size() / sizeof(sock_filter));
  std::memcpy(code.data(), filter_.data(), code.size() * sizeof(sock_filter));
  const sock_fprog program{static_cast<unsigned short>(code.size()), code.data()};
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the address is known only as text
  mprotect(reinterpret_cast<void*>(vdso_start), vdso_end - vdso_start, PROT_NONE);
  return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 &&
         prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program) == 0;
}

std::string describe_breach(std::string_view report) {
  int breach = 0;
  std::memcpy(&breach, report.data(), std::min(report.size(), sizeof breach));
  if (breach == clock_breach) return "read the clock";
  const std::unique_ptr<char, void (*)(void*)> name(
      seccomp_syscall_resolve_num_arch(SCMP_ARCH_NATIVE, breach), std::free);
  return "made the system call " + (name ? name.get() : std::to_string(breach));
}

}  // namespace chromesh::coordinator
