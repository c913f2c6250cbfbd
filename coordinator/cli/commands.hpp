// Each command has a file in commands/. They refer to the executable, which must outlive them.
#pragma once

#include "chromesh/coordinator/tools/executable.hpp"
#include "chromesh/support/options.hpp"

namespace chromesh::cli {

using namespace coordinator;

Command run_command(const Executable& executable);
Command info_command();
Command verify_command();
Command generate_command();
Command coordinate_command(const Executable& executable);
Command deploy_command(const Executable& executable);
Command status_command();
Command sweep_command(const Executable& executable);
Command audit_command(const Executable& executable);
Command trace_command();

}  // namespace chromesh::cli
