// The two processes are one binary, so they exchange plain words, through files in memory.
#include "chromesh/coordinator/tools/audit/replay.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstring>
#include <system_error>

#include "chromesh/coordinator/tools/audit/sandbox.hpp"
#include "chromesh/node/program/stepper.hpp"
#include "chromesh/support/process.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

using Words = std::vector<std::uint64_t>;

constexpr int program_threw = 1;

void write_all(int descriptor, wire::ByteView bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count < 0)
      throw std::system_error(errno, std::generic_category(), "cannot replay a vertex");
    bytes = bytes.subspan(static_cast<std::size_t>(count));
  }
}

void write_words(int descriptor, std::span<const std::uint64_t> words) {
  write_all(descriptor, wire::bytes_of(words));
}

std::string read_all(int descriptor) {
  std::string text;
  std::array<char, 1 << 16> piece{};
  for (ssize_t count = 0;
       (count = pread(descriptor, piece.data(), piece.size(), std::ssize(text))) > 0;) {
    text.append(piece.data(), static_cast<std::size_t>(count));
  }
  return text;
}

/// Some numbers, the count of colors, the colors, and a log.
template <std::size_t count>
struct Parcel {
  std::array<std::uint64_t, count> numbers{};
  std::vector<Color> colors;
  MessageLog log;

  void write_to(int descriptor) const {
    Words words(numbers.begin(), numbers.end());
    words.push_back(colors.size());
    for (const Color color : colors) words.push_back(raw(color));
    write_words(descriptor, words);
    write_words(descriptor, log.words());
  }

  static Parcel from(const std::string& bytes) {
    Words words(bytes.size() / 8);
    std::memcpy(words.data(), bytes.data(), words.size() * 8);
    Parcel parcel;
    std::size_t next = 0;
    for (std::uint64_t& number : parcel.numbers) number = words.at(next++);
    for (std::uint64_t left = words.at(next++); left > 0; --left) {
      parcel.colors.push_back(static_cast<Color>(words.at(next++)));
    }
    parcel.log = MessageLog({words.begin() + static_cast<std::ptrdiff_t>(next), words.end()});
    return parcel;
  }
};

/// n, Δ, B, the ID, the degree and the last round; the initial colors; the messages received.
using Question = Parcel<7>;
/// Whether the process was sandboxed; the output; the messages sent.
using Answer = Parcel<1>;

Descriptor memory_file() { return {memfd_create("replay", MFD_CLOEXEC), "memfd_create"}; }

/// Returns the status from waitpid.
int wait_for(pid_t child) {
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  return status;
}

Answer step_through(const AlgorithmEntry& entry, Parameters parameters, const Question& question) {
  const auto number = [&](std::size_t i) {
    return static_cast<std::uint32_t>(question.numbers.at(i));
  };
  parameters.vertices = number(0);
  parameters.max_degree = number(1);
  parameters.cap_bits = number(2);
  const VertexId id{number(3)};
  const Round last{question.numbers[5], question.numbers[6]};
  const std::vector<LoggedMessage> inbox = question.log.sorted();

  Answer answer{{enter_sandbox(channel_descriptor) ? 1U : 0U}, {}, {}};
  const std::unique_ptr<Algorithm> algorithm = entry.make(parameters);
  const std::unique_ptr<VertexProgram> program = algorithm->start({id, number(4), question.colors});
  Stepper stepper(parameters.cap_bits);
  auto next = inbox.begin();
  for (Round round = first_round; round <= last;) {
    for (; next != inbox.end() && next->key.round.next() == round; ++next) {
      stepper.deliver(next->key.port) = next->bits;
    }
    StepTotals totals;
    const StepResult& result = stepper.step({*program, id, number(4)}, round, totals);
    if (totals.failure) throw std::runtime_error(totals.failure->text);
    if (totals.breach && totals.breach->kind == wire::BreachKind::early_wake) {
      throw std::runtime_error("it asked to wake in the past");
    }
    for (const Message& message : result.sent)
      answer.log.add({round, id, message.port}, message.bits);
    round = std::min(result.wake, next == inbox.end() ? never : next->key.round.next());
  }
  answer.colors = program->output();
  return answer;
}

}  // namespace

Replay replay_alone(const std::string& executable, const Job& job, VertexId vertex,
                    const MessageLog& received, Round last) {
  const Parameters& parameters = job.parameters;
  std::vector<std::string> arguments{executable, std::string(replay_argument), job.entry.name};
  for (const auto& [name, value] : parameters.options) {
    arguments.insert(arguments.end(), {name, std::to_string(value)});
  }
  const Descriptor question = memory_file();
  const Descriptor answer = memory_file();
  Question{{parameters.vertices, parameters.max_degree, parameters.cap_bits, raw(vertex),
            job.network.degree(vertex), last.slot, last.tick},
           job.input(vertex),
           received}
      .write_to(question.get());

  const int status = wait_for(spawn({arguments, {}, &question, &answer}));
  const std::string reply = read_all(answer.get());
  if (WIFSIGNALED(status)) return {fmt::format("was killed by signal {}", WTERMSIG(status))};
  if (WEXITSTATUS(status) == sandbox_broken) return {describe_breach(reply)};
  if (WEXITSTATUS(status) == program_threw) return {"threw: " + printable(reply)};
  if (WEXITSTATUS(status) != 0 || reply.empty()) return {"ended its process"};
  Answer parcel = Answer::from(reply);
  return {{}, std::move(parcel.log), std::move(parcel.colors), parcel.numbers[0] == 1};
}

void replay_main(int argc, char** argv, const std::vector<AlgorithmEntry>& algorithms) {
  try {
    const std::vector<std::string> arguments(argv + 2, argv + argc);
    const auto entry = std::ranges::find(algorithms, arguments.at(0), &AlgorithmEntry::name);
    if (entry == algorithms.end()) throw std::invalid_argument("no such algorithm");
    Parameters parameters;
    for (std::size_t i = 1; i < arguments.size(); i += 2) {
      parameters.options[arguments[i]] = std::stoull(arguments.at(i + 1));
    }
    step_through(*entry, parameters, Question::from(read_all(STDIN_FILENO)))
        .write_to(channel_descriptor);
    _exit(0);
  } catch (...) {
    const std::string text = current_exception_text();
    _exit(write(channel_descriptor, text.data(), text.size()) < 0 ? 2 : program_threw);
  }
}

}  // namespace chromesh::coordinator
