#include "chromesh/coordinator/cli/run_session.hpp"

namespace chromesh::cli {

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
      .options =
          state->options(joined({state->inputs.remote_options(), {state->failure.option()}})),
      .run = [state] { return state->execute(); }};
}

}  // namespace chromesh::cli
