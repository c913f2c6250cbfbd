// The least that chromesh's traffic can cost: the same system calls on loopback, and nothing else.
//
//   floor ring THREADS ROUNDS        a thread for each vertex of a ring, behind a TCP barrier
//   floor processes COUNT ROUNDS     the same with a process for each vertex
//   floor datagrams SOCKETS COUNT    one thread that sends and receives among many sockets
//
// Prints the seconds taken, without the setup.
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <thread>
#include <vector>

namespace {

using Packet = std::array<char, 64>;

template <class Result>
Result checked(Result result) {
  if (result >= 0) return result;
  std::perror("floor");
  std::_Exit(1);
}

/// Bound to a free port of loopback. It is closed when the process ends.
struct Socket {
  explicit Socket(int type) : descriptor(checked(socket(AF_INET, type, 0))) {
    address.sin_family = AF_INET;
    address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    socklen_t size = sizeof address;
    checked(bind(descriptor, name(), size));
    checked(getsockname(descriptor, name(), &size));
  }

  sockaddr* name() { return reinterpret_cast<sockaddr*>(&address); }

  void send_to(Socket& other) const {
    const Packet packet{};
    checked(sendto(descriptor, packet.data(), packet.size(), 0, other.name(), sizeof address));
  }

  int descriptor;
  sockaddr_in address{};
};

void write_packet(int descriptor) {
  const Packet packet{};
  checked(send(descriptor, packet.data(), packet.size(), 0));
}

void read_packet(int descriptor) {
  Packet packet;
  checked(recv(descriptor, packet.data(), packet.size(), MSG_WAITALL));
}

int without_delay(int descriptor) {
  const int on = 1;
  checked(setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on));
  return descriptor;
}

std::vector<Socket> datagram_sockets(std::size_t count) {
  std::vector<Socket> sockets;
  sockets.reserve(count);
  while (sockets.size() < count) sockets.emplace_back(SOCK_DGRAM);
  return sockets;
}

void print_seconds_of(const auto& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  std::printf("%f\n", elapsed.count());
}

void ring(std::size_t size, std::size_t rounds, bool as_processes) {
  Socket listener(SOCK_STREAM);
  checked(listen(listener.descriptor, 1));
  std::vector<Socket> sockets = datagram_sockets(size);
  std::vector<int> barrier;
  std::vector<std::jthread> threads;
  for (std::size_t v = 0; v < size; ++v) {
    const int control = without_delay(Socket(SOCK_STREAM).descriptor);
    checked(connect(control, listener.name(), sizeof listener.address));
    barrier.push_back(without_delay(checked(accept(listener.descriptor, nullptr, nullptr))));
    const auto vertex = [&sockets, v, size, rounds, control] {
      for (std::size_t round = 0; round < rounds; ++round) {
        read_packet(control);
        for (int i = 0; i < 2 && round > 0; ++i) read_packet(sockets[v].descriptor);
        sockets[v].send_to(sockets[(v + 1) % size]);
        sockets[v].send_to(sockets[(v + size - 1) % size]);
        write_packet(control);
      }
    };
    if (!as_processes) {
      threads.emplace_back(vertex);
    } else if (checked(fork()) == 0) {
      vertex();
      std::_Exit(0);
    }
  }
  print_seconds_of([&] {
    for (std::size_t round = 0; round < rounds; ++round) {
      for (const int connection : barrier) write_packet(connection);
      for (const int connection : barrier) read_packet(connection);
    }
  });
  while (wait(nullptr) > 0) continue;
}

// Like a round, each batch is sent before any of it is received.
void datagrams(std::size_t size, std::size_t count) {
  std::vector<Socket> sockets = datagram_sockets(size);
  print_seconds_of([&] {
    for (std::size_t sent = 0; sent < count; sent += size) {
      const std::size_t batch = std::min(size, count - sent);
      const auto receiver = [&](std::size_t v) -> Socket& {
        return sockets[(v * 7919 + 1) % size];
      };
      for (std::size_t v = 0; v < batch; ++v) sockets[v].send_to(receiver(v));
      for (std::size_t v = 0; v < batch; ++v) read_packet(receiver(v).descriptor);
    }
  });
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4) return 2;
  rlimit limit{};
  checked(getrlimit(RLIMIT_NOFILE, &limit));
  limit.rlim_cur = limit.rlim_max;
  checked(setrlimit(RLIMIT_NOFILE, &limit));
  const std::string kind = argv[1];
  const std::size_t size = std::strtoull(argv[2], nullptr, 10);
  const std::size_t count = std::strtoull(argv[3], nullptr, 10);
  kind == "datagrams" ? datagrams(size, count) : ring(size, count, kind == "processes");
}
