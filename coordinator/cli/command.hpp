// Commands as data. The parser, the help, the man pages and the shell completion all read these
// tables, and only the parser's file pays for compiling CLI11.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace chromesh::cli {

enum class ExitStatus : int {
  done = 0,
  check_failed = 1,
  bad_input = 2,
  unfinished = 3,
  model_violated = 4,
};

struct Option {
  /// "--out" for an option; a name without dashes, such as "GRAPH", for a positional argument.
  std::string name;
  /// What the help calls the value, such as "FILE"; empty for a flag or a positional argument.
  std::string value_name;
  std::string help;
  /// Takes the text as typed, or "" for a flag. Throws topology::InputError for a bad value; the
  /// parser puts the option's name in front of the message.
  std::function<void(const std::string&)> set;
  /// If not empty, the only values allowed.
  std::vector<std::string> choices = {};
  bool required = false;
  /// Whether `set` may be called many times: a repeated option, or all remaining arguments.
  bool repeats = false;
};

struct Command {
  std::string name;
  std::string summary;
  /// Paragraphs for the help, after the options.
  std::string details;
  /// Whole command lines.
  std::vector<std::string> examples;
  std::vector<Option> options;
  /// Called after the options are set. topology::InputError ends the command as bad input.
  std::function<ExitStatus()> run;
};

}  // namespace chromesh::cli
