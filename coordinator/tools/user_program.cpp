#include "chromesh/coordinator/tools/user_program.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>

#include "chromesh/coordinator/tools/report/stats.hpp"
#include "chromesh/node/program/external/external_program.hpp"
#include "chromesh/support/text.hpp"

namespace chromesh::coordinator {
namespace {

constexpr std::chrono::hours checker_patience{24};

// A child must be given up before its round is, or the message could not say what it was doing.
wire::Micros patience_within(wire::Micros timeout) {
  return std::max<wire::Micros>(timeout * 2 / 3, std::chrono::milliseconds(1));
}

std::string identity_of(const UserCommand& command) {
  std::uint64_t hash = wire::checksum(wire::bytes_of(command.text()), 0);
  for (const std::string& name : files_named_in(command)) {
    std::ostringstream content;
    content << std::ifstream(std::filesystem::path(command.directory) / name).rdbuf();
    hash = wire::checksum(wire::bytes_of(content.view()), hash);
  }
  return fmt::format("{:016x}, {}", hash, command.text());
}

std::string solution_line(const Solution& solution) {
  const auto or_null = [](const auto& number) { return number ? std::to_string(*number) : "null"; };
  std::string line =
      R"({"options":)" + json_text(solution.parameters.options, -1) + R"(,"vertices":[)";
  const auto separator = [&] { return line.back() == '[' ? "" : ","; };
  for (const auto& [id, name, input, value] : solution.vertices) {
    line += fmt::format(R"({}{{"id":{},"name":{},"input":{},"value":{}}})", separator(), raw(id),
                        json_text(name, -1), or_null(input), or_null(value));
  }
  line += R"(],"edges":[)";
  for (const auto& [source, target, input, at_source, at_target] : solution.edges) {
    line += fmt::format(R"({}{{"source":{},"target":{},"input":{},"at_source":{},"at_target":{}}})",
                        separator(), source, target, or_null(input), or_null(at_source),
                        or_null(at_target));
  }
  return line + "]}\n";
}

// An interpreter exits with 1 for an exception too, so that counts as a verdict only with a reason.
std::string verdict_of(const UserCommand& command, const Solution& solution) {
  using Trouble = LineProcess::Trouble;
  constexpr std::size_t longest_reason = 1000;
  LineProcess checker(command);
  checker.write(solution_line(solution));
  checker.close_input();
  std::string reason;
  for (Trouble trouble = Trouble::none; trouble == Trouble::none;) {
    std::string_view line;
    std::tie(trouble, line) = checker.read_line(checker_patience);
    if (trouble == Trouble::interrupted) throw std::runtime_error("interrupted");
    if (reason.empty())
      reason = trim(trouble == Trouble::none ? line : checker.unread()).substr(0, longest_reason);
  }
  const std::optional<int> status = checker.finish(std::chrono::minutes(1));
  if (status == 0) return {};
  if (status && WIFEXITED(*status) && WEXITSTATUS(*status) == 1 && !reason.empty()) return reason;
  const std::string errors = checker.last_errors();
  throw std::runtime_error(
      fmt::format("it {}{}{}", status ? describe_end(*status) : "did not end",
                  errors.empty() ? "" : "; its standard error ends: ", errors));
}

}  // namespace

AlgorithmEntry program_algorithm(const UserCommand& command, const JobOptions& job,
                                 EngineOptions& engine) {
  command.check_exists();
  AlgorithmEntry entry = external_algorithm(command, patience_within(engine.timeout));
  for (const auto& [name, value] : job.algorithm_options) entry.options.push_back(name);
  for (const auto& [name, vertex] : job.vertex_options) entry.options.push_back(name);
  entry.identity = identity_of(command);
  engine.program_arguments = program_arguments(command, engine.timeout);
  return entry;
}

std::vector<std::string> program_arguments(const UserCommand& command, wire::Micros timeout) {
  std::vector<std::string> words{"--program", command.text(), "--program-timeout",
                                 fmt::format("{:.3f}", wire::seconds(patience_within(timeout)))};
  if (!command.directory.empty()) words.insert(words.end(), {"--program-dir", command.directory});
  return words;
}

void add_checker(AlgorithmEntry& entry, const UserCommand& command) {
  command.check_exists();
  entry.check = [command, earlier = entry.check](const Solution& solution) {
    const std::string flaw = earlier ? earlier(solution) : "";
    return flaw.empty() ? verdict_of(command, solution) : flaw;
  };
}

std::vector<std::string> files_named_in(const UserCommand& command) {
  std::vector<std::string> names;
  std::ranges::copy_if(command.words, std::back_inserter(names), [&](const std::string& word) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(std::filesystem::path(command.directory) / word,
                                            ignored);
  });
  return names;
}

Mode default_program_mode(Mode usual, std::uint32_t vertices) {
  constexpr std::uint32_t most_children = 64;
  return vertices > most_children ? Mode::pooled : usual;
}

}  // namespace chromesh::coordinator
