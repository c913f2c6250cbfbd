#include "chromesh/coordinator/cli/command_table.hpp"

#include "chromesh/coordinator/cli/files/commands.hpp"

namespace chromesh::cli {

std::vector<Command> command_table(const Program& program) {
  return {run_command(program),
          info_command(),
          verify_command(),
          generate_command(),
          coordinate_command(program),
          deploy_command(program),
          sweep_command(program),
          audit_command(program),
          trace_command()};
}

}  // namespace chromesh::cli
