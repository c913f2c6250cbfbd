#include <cstdlib>

#include "chromesh/coordinator/cli/run_session.hpp"
#include "chromesh/support/log.hpp"

namespace chromesh::cli {
namespace {

/// No other option of `chromesh` has a variable, so its parser looks for none.
void take_timestamps_from_environment() {
  const Option option = timestamps_option();
  const char* value = std::getenv(option.variable.c_str());
  if (!log_has_timestamps() && value != nullptr && *value != '\0') option.set(value);
}

}  // namespace

Command coordinate_command(const Executable& executable) {
  const auto state = std::make_shared<RunSession>(executable);
  return {
      .name = "coordinate",
      .summary = "Color a graph with daemons that run on other hosts",
      .details =
          "Start chromesh-node once for each daemon, before or after this command, with the same "
          "token. Make one with `openssl rand -hex 32 > token`. Daemons need TCP to the "
          "coordinator, and UDP to each other.\n\n" +
          state->inputs.describe_algorithms(),
      .examples =
          {"chromesh coordinate campus.yaml --listen [::]:7000 --daemons 4 --token-file token",
           "chromesh-node --coordinator head:7000 --token-file token"},
      .options = joined(
          {{timestamps_option()},
           state->options(joined({state->inputs.remote_options(), {state->failure.option()}}))}),
      .run = [state] {
        take_timestamps_from_environment();
        return state->execute();
      }};
}

}  // namespace chromesh::cli
