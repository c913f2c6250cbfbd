// The server is sent a task and its length on its standard input, a socket, and answers there with
// the status of the child.
#include "chromesh/coordinator/tools/audit/replay.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "chromesh/coordinator/tools/audit/descriptors.hpp"
#include "chromesh/coordinator/tools/audit/replay_steps.hpp"
#include "chromesh/coordinator/tools/audit/sandbox.hpp"
#include "chromesh/node/program/pipelined.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

constexpr int program_threw = 1;

[[noreturn]] void replay_in_child(const AlgorithmEntry& entry, const ReplayTask& task,
                                  const Sandbox& sandbox) {
  try {
    close(STDIN_FILENO);
    const bool sandboxed = sandbox.enter();
    Replay replay = step_alone(entry, task);
    replay.sandboxed = sandboxed;
    const Parcel answer = pack_replay(replay);
    _exit(write_fully(channel_descriptor, wire::bytes_of(std::span(answer))) ? 0 : 2);
  } catch (...) {
    _exit(write_fully(channel_descriptor, wire::bytes_of(current_exception_text())) ? program_threw
                                                                                    : 2);
  }
}

void serve_replays(const AlgorithmEntry& entry, const decltype(Parameters::options)& options) {
  const Sandbox sandbox(channel_descriptor);
  for (std::uint64_t words = 0; read_fully(STDIN_FILENO, std::span(&words, 1));) {
    Parcel question(words);
    if (!read_fully(STDIN_FILENO, std::span(question))) return;
    ReplayTask task = unpack_task(question);
    task.parameters.options = options;
    const pid_t child = fork_or_throw();
    if (child == 0) replay_in_child(entry, task, sandbox);
    const int status = wait_for_child(child);
    if (!send_fully(STDIN_FILENO, wire::bytes_of(std::span(&status, 1)))) return;
  }
}

}  // namespace

Replayer::Replayer(const std::string& executable, const Job& job)
    : answers_(memfd_create("replay", MFD_CLOEXEC), "memfd_create") {
  if (is_pipelined(*job.algorithm)) {
    external_ = &job.entry;
    return;
  }
  std::vector<std::string> arguments{executable, std::string(replay_argument), job.entry.name};
  for (const auto& [name, value] : job.parameters.options) {
    arguments.insert(arguments.end(), {name, std::to_string(value)});
  }
  std::array ends{-1, -1};
  socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data());
  const Descriptor far_end(ends[1], "socketpair");
  socket_.reset(ends[0]);
  // Or else each child would look up every library function that it calls.
  server_ = spawn({arguments, {"LD_BIND_NOW=1"}, &far_end, &answers_});
}

Replayer::~Replayer() {
  socket_.reset();
  if (external_ == nullptr) wait_for_child(server_);
}

Replay Replayer::replay(const ReplayTask& task) {
  try {
    if (external_ != nullptr) return step_alone(*external_, task);
  } catch (...) {
    return {"failed: " + printable(current_exception_text())};
  }
  Parcel question = pack_task(task);
  question.insert(question.begin(), question.size());
  int status = 0;
  if (!send_fully(socket_.get(), wire::bytes_of(std::span(std::as_const(question)))) ||
      !read_fully(socket_.get(), std::span(&status, 1))) {
    throw std::runtime_error("the process that replays vertices has ended");
  }
  const std::string reply = take_contents(answers_.get());
  if (WIFSIGNALED(status)) return {fmt::format("was killed by signal {}", WTERMSIG(status))};
  if (WEXITSTATUS(status) == sandbox_broken) return {describe_breach(reply)};
  if (WEXITSTATUS(status) == program_threw) return {"threw: " + printable(reply)};
  if (WEXITSTATUS(status) != 0 || reply.empty()) return {"ended its process"};
  return unpack_replay(wire::bytes_of(reply));
}

void replay_main(int argc, char** argv, const std::vector<AlgorithmEntry>& algorithms) {
  try {
    const std::vector<std::string> arguments(argv + 2, argv + argc);
    const auto entry = std::ranges::find(algorithms, arguments.at(0), &AlgorithmEntry::name);
    if (entry == algorithms.end()) throw std::invalid_argument("no such algorithm");
    decltype(Parameters::options) options;
    for (std::size_t i = 1; i < arguments.size(); i += 2) {
      options[arguments[i]] = std::stoull(arguments.at(i + 1));
    }
    serve_replays(*entry, options);
    _exit(0);
  } catch (...) {
    const std::string text = "error: cannot replay vertices: " + current_exception_text() + '\n';
    write_fully(STDERR_FILENO, wire::bytes_of(text));
    _exit(2);
  }
}

}  // namespace chromesh::coordinator
