#include "chromesh/node/daemon/siblings.hpp"

#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <thread>

#include "chromesh/support/process.hpp"

namespace chromesh::daemon {
namespace {

// OpenSSL builds its tables on first use. It reseeds its generator in each new process.
void warm_up(const wire::TlsContext& tls, const wire::Token& token) {
  const wire::TlsContext listener(wire::TlsContext::Role::coordinator, token);
  wire::SecureChannel client(tls);
  wire::SecureChannel server(listener);
  for (const auto& [from, to] : {std::pair(&client, &server), std::pair(&server, &client)}) {
    to->feed(from->output());
    from->drop_output(from->output().size());
  }
}

// Where daemons far outnumber the cores, one that wakes would mostly push the coordinator aside in
// the middle of its orders. A system that refuses the policy is only slower.
void wait_for_turns(std::uint32_t count) {
  if (count <= 8 * std::thread::hardware_concurrency() || sched_getscheduler(0) != SCHED_OTHER)
    return;
  const sched_param none{};
  sched_setscheduler(0, SCHED_BATCH, &none);
}

}  // namespace

std::uint32_t become_siblings(std::uint32_t count, const wire::TlsContext& tls,
                              const wire::Token& token) {
  warm_up(tls, token);
  wait_for_turns(count);
  Announcement own;
  for (std::uint32_t index = 1; index < count && own.index == 0; ++index) {
    // Unlike fork(), this leaves the watching and the reaping to the coordinator.
    const long pid = syscall(SYS_clone, CLONE_PARENT | SIGCHLD, 0, 0, 0, 0);
    if (pid < 0) break;
    if (pid == 0) own.index = index;
  }
  own.pid = getpid();
  // A process that the coordinator does not know of must not stay.
  if (write(channel_descriptor, &own, sizeof own) != sizeof own) std::_Exit(EXIT_FAILURE);
  close(channel_descriptor);
  return own.index;
}

}  // namespace chromesh::daemon
