#pragma once

#include <atomic>

namespace chromesh::daemon {

/// From now on the first SIGINT, SIGTERM or SIGHUP sets the returned flag, and a second SIGINT ends
/// the process. A signal that was being ignored, as under nohup, stays ignored, but for SIGINT.
const std::atomic<bool>& catch_stop_signals();

/// Makes a write past `ulimit -f` fail with an error that can be reported.
void ignore_file_size_signal();

}  // namespace chromesh::daemon
