#include "chromesh/coordinator/cli/run_session.hpp"

namespace chromesh::cli {

Command run_command(const Executable& executable) {
  const auto state = std::make_shared<RunSession>(executable);
  return {.name = "run",
          .summary = "Color a graph on this machine, each vertex on its own socket",
          .details = state->inputs.describe_algorithms(),
          .examples = {"chromesh run campus.yaml --out coloring.csv",
                       "chromesh run backbone.graphml --mode process --stats stats.json",
                       "chromesh run today.csv --initial yesterday.csv --out coloring.csv",
                       "chromesh run campus.yaml --faults lossy.yaml --timings rounds.csv"},
          .options = state->options(state->inputs.local_options()),
          .run = [state] { return state->execute(); }};
}

}  // namespace chromesh::cli
