#include "chromesh/coordinator/cli/parser.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "chromesh/coordinator/cli/files/terminal.hpp"
#include "chromesh/coordinator/cli/help.hpp"
#include "chromesh/coordinator/config/values.hpp"
#include "chromesh/protocol/version.hpp"
#include "chromesh/topology/graph.hpp"
#include "chromesh/topology/text.hpp"

namespace chromesh::cli {
namespace {

using topology::InputError;

void set(const Option& option, const std::string& text) {
  try {
    if (!option.choices.empty()) coordinator::choose(text, option.choices);
    option.set(text);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", option.name, error.what()));
  }
}

CLI::Option* declare(CLI::App& parser, const Option& option) {
  const bool positional = !option.name.starts_with('-');
  if (!positional && option.value_name.empty()) {
    return parser.add_flag(option.name)->disable_flag_override();
  }
  CLI::Option* declared = parser.add_option(option.name)->type_name(option.value_name);
  if (option.repeats) declared->take_all();
  if (option.repeats && positional) declared->expected(0, -1)->allow_extra_args();
  return declared;
}

[[noreturn]] void refuse_extra(const Command& command, const std::string& extra) {
  if (extra.size() < 2 || extra[0] != '-') {
    throw CLI::ParseError("unexpected argument " + topology::quote(extra), 1);
  }
  const std::string name = extra.substr(0, extra.find('='));
  std::vector<std::string_view> known;
  known.reserve(command.options.size());
  for (const Option& option : command.options) known.emplace_back(option.name);
  const auto near = topology::nearest(name, known);
  throw CLI::ParseError(fmt::format("no option {}{}", topology::quote(name),
                                    near ? fmt::format(" (did you mean {}?)", *near) : ""),
                        1);
}

/// Throws CLI::ParseError, or InputError from an option.
void parse(const Command& command, int argc, const char* const* argv) {
  CLI::App parser;
  parser.allow_extras();
  std::vector<CLI::Option*> declared;
  declared.reserve(command.options.size());
  for (const Option& option : command.options) declared.push_back(declare(parser, option));
  parser.parse(argc, argv);
  for (const std::string& extra : parser.remaining()) {
    if (extra != "--") refuse_extra(command, extra);
  }

  for (std::size_t i = 0; i < declared.size(); ++i) {
    const Option& option = command.options[i];
    const std::vector<std::string>& values = declared[i]->results();
    if (values.empty() && option.required) throw CLI::RequiredError(option.name);
    if (values.size() > 1 && !option.repeats) {
      throw CLI::ParseError(option.name + " is given twice", 1);
    }
    const bool flag = declared[i]->get_expected_max() == 0;
    for (const std::string& value : values) set(option, flag ? "" : value);
  }
}

}  // namespace

ExitStatus dispatch(const std::string& program_name, const std::vector<Command>& commands, int argc,
                    const char* const* argv) {
  if (argc < 2) {
    std::fputs(program_help(program_name, commands).c_str(), stderr);
    return ExitStatus::bad_input;
  }
  const std::string first = argv[1];
  const bool wants_help = first == "--help" || first == "-h" || first == "help";
  if (first == "--version" || (wants_help && argc == 2)) {
    print_result(wants_help ? program_help(program_name, commands)
                            : fmt::format("chromesh {}\n", release()));
    return ExitStatus::done;
  }

  std::vector<std::string> names;
  names.reserve(commands.size());
  for (const Command& command : commands) names.push_back(command.name);
  const Command& command =
      commands[coordinator::choose(argv[wants_help ? 2 : 1], names, "command")];
  try {
    if (wants_help) throw CLI::CallForHelp();
    parse(command, argc - 1, argv + 1);
  } catch (const CLI::CallForHelp&) {
    print_result(command_help(program_name, command));
    return ExitStatus::done;
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{}; see `{} {} --help`", topology::printable(error.what()),
                                 program_name, command.name));
  }
  return command.run();
}

}  // namespace chromesh::cli
