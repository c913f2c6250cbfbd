#include "chromesh/coordinator/cli/commands.hpp"
#include "chromesh/coordinator/cli/status_text.hpp"
#include "chromesh/coordinator/cli/terminal.hpp"
#include "chromesh/coordinator/engines/sockets/status_query.hpp"

namespace chromesh::cli {

Command status_command() {
  struct State {
    wire::HostPort coordinator;
    std::string token_path;
    wire::Micros timeout = std::chrono::seconds(10);
    bool json = false;
  };
  const auto state = std::make_shared<State>();
  const auto ask = [state] {
    const wire::Status status =
        query_status(state->coordinator, wire::Token::from_file(state->token_path), state->timeout);
    print_result(state->json ? status_json(status) : status_table(status));
    return ExitStatus::done;
  };
  return {
      .name = "status",
      .summary = "Ask a running coordinator for its round, its rate, and what it waits for",
      .details =
          "It takes no seat and changes nothing in the run. The exit status is 2 for a wrong "
          "token, and 3 if no coordinator answers.",
      .examples = {"chromesh status --coordinator head:7000 --token-file token"},
      .options = {required(parsed_option("--coordinator", "HOST:PORT", "Where `coordinate` listens",
                                         state->coordinator, wire::HostPort::parse)),
                  required(path_option("--token-file", "The run's secret", state->token_path)),
                  parsed_option("--timeout", "SECONDS",
                                "How long to wait for the answer; the default is 10",
                                state->timeout, timeout_seconds),
                  flag_option("--json", "Print one JSON object", state->json)},
      .run = ask};
}

}  // namespace chromesh::cli
