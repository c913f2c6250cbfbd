// Talking to the audit's child processes.
#pragma once

#include <sys/types.h>

#include <string>

#include "chromesh/protocol/bytes.hpp"

namespace chromesh::coordinator {

// These return false if the other end is gone.
bool write_fully(int descriptor, wire::ByteView bytes);
/// For a socket. It raises no signal.
bool send_fully(int descriptor, wire::ByteView bytes);
bool read_bytes_fully(int descriptor, std::span<std::byte> bytes);

template <class Value>
bool read_fully(int descriptor, std::span<Value> values) {
  return read_bytes_fully(descriptor, std::as_writable_bytes(values));
}

/// All that has been written to a file, up to its offset. The next write goes to its start.
std::string take_contents(int descriptor);

pid_t fork_or_throw();
/// Returns the status from waitpid.
int wait_for_child(pid_t child);

}  // namespace chromesh::coordinator
