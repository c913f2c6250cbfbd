#include "chromesh/coordinator/tools/audit/descriptors.hpp"

#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace chromesh::coordinator {
namespace {

template <class Byte>
bool transfer_fully(std::span<Byte> bytes, const auto& transfer) {
  while (!bytes.empty()) {
    const ssize_t count = transfer(bytes.data(), bytes.size());
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) return false;
    bytes = bytes.subspan(static_cast<std::size_t>(count));
  }
  return true;
}

}  // namespace

bool write_fully(int descriptor, wire::ByteView bytes) {
  return transfer_fully(
      bytes, [&](const void* data, std::size_t size) { return write(descriptor, data, size); });
}

bool send_fully(int descriptor, wire::ByteView bytes) {
  return transfer_fully(bytes, [&](const void* data, std::size_t size) {
    return send(descriptor, data, size, MSG_NOSIGNAL);
  });
}

bool read_bytes_fully(int descriptor, std::span<std::byte> bytes) {
  return transfer_fully(bytes,
                        [&](void* data, std::size_t size) { return read(descriptor, data, size); });
}

std::string take_contents(int descriptor) {
  const off_t size = lseek(descriptor, 0, SEEK_CUR);
  std::string contents(size < 0 ? 0 : static_cast<std::size_t>(size), '\0');
  if (lseek(descriptor, 0, SEEK_SET) != 0 || !read_fully(descriptor, std::span(contents)) ||
      lseek(descriptor, 0, SEEK_SET) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot read a process's answer");
  }
  return contents;
}

pid_t fork_or_throw() {
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  return child;
}

int wait_for_child(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

}  // namespace chromesh::coordinator
