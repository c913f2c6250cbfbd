// Commands as data. The parser, the help, the man pages and the shell completion of both programs
// read these tables.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "chromesh/support/values.hpp"

namespace chromesh {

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
  /// Takes the text as typed, or "" for a flag. Throws InputError for a bad value; the parser puts
  /// the option's name in front of the message.
  std::function<void(const std::string&)> set;
  /// If not empty, the only values allowed.
  std::vector<std::string> choices = {};
  bool required = false;
  /// Whether `set` may be called many times: a repeated option, or all remaining arguments.
  bool repeats = false;
  /// The environment variable that stands in for it, if any.
  std::string variable = {};

  bool is_positional() const { return !name.starts_with('-'); }
};

// These options store their values through a reference, whose target must stay put.

Option flag_option(std::string name, std::string help, bool& value);

/// An option, or a required argument, that refuses an empty name.
Option path_option(std::string name, std::string help, std::string& path,
                   std::string value_name = "FILE");

/// Stores what `parse` makes of the text.
template <class Value, class Parse>
Option parsed_option(std::string name, std::string value_name, std::string help, Value& value,
                     Parse parse) {
  return {std::move(name), std::move(value_name), std::move(help),
          [&value, parse](const std::string& text) { value = parse(text); }};
}

template <class Value>
Option text_option(std::string name, std::string value_name, std::string help, Value& value) {
  return parsed_option(std::move(name), std::move(value_name), std::move(help), value,
                       std::identity{});
}

/// A parser of whole numbers from `least` to `most`.
template <class Number = std::uint32_t>
auto between(std::type_identity_t<Number> least, std::type_identity_t<Number> most) {
  return
      [=](std::string_view text) { return static_cast<Number>(whole_between(text, least, most)); };
}

inline Option required(Option option) {
  option.required = true;
  return option;
}

inline std::vector<Option> joined(std::initializer_list<std::vector<Option>> lists) {
  std::vector<Option> all;
  for (const std::vector<Option>& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

struct Command {
  std::string name;
  std::string summary;
  /// Paragraphs for the help, after the options.
  std::string details;
  /// Whole command lines.
  std::vector<std::string> examples;
  std::vector<Option> options;
  /// Called after the options are set. InputError ends the command as bad input.
  std::function<ExitStatus()> run = {};
  /// Whether an option may be cut to any unambiguous prefix, and the last of several values counts.
  bool lenient = false;
};

/// Arguments that do not fit the command, so that its help is worth a look.
class UsageError : public InputError {
 public:
  using InputError::InputError;
};

/// A command line, sorted by the options of its command, which must outlive it.
class Arguments {
 public:
  /// The first word is the command's own name. Throws UsageError.
  Arguments(const Command& command, int argc, const char* const* argv);

  bool wants_help() const { return wants_help_; }
  bool has(std::string_view name) const;
  /// Gives the options that have no value that of their variable.
  void add_environment();
  /// Sets the options, in the command's order. Throws UsageError, or InputError for a bad value.
  void apply() const;

 private:
  const Command& command_;
  std::vector<std::vector<std::string>> values_;  // by option
  bool wants_help_ = false;
};

}  // namespace chromesh
