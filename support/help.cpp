#include "chromesh/support/help.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "chromesh/support/text.hpp"

namespace chromesh {
namespace {

constexpr std::size_t line_columns = 100;
constexpr std::size_t term_columns = 26;

/// Breaks `text` between words. It starts in column `indent`, as do its further lines.
std::string wrap(std::string_view text, std::size_t indent) {
  std::string lines;
  std::size_t column = indent;
  for (auto word = take_word(text); !word.empty(); word = take_word(text)) {
    if (column > indent && column + 1 + word.size() > line_columns) {
      lines += '\n' + std::string(indent, ' ');
      column = indent;
    } else if (column > indent) {
      lines += ' ';
      ++column;
    }
    lines += word;
    column += word.size();
  }
  return lines + '\n';
}

/// Indented lines are tables, and stay as they are.
std::string paragraphs(std::string_view text) {
  std::string lines;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    lines += line.starts_with(' ') ? std::string(line) + '\n' : wrap(line, 0);
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  return lines;
}

std::string entry(const std::string& term, const std::string& meaning) {
  return fmt::format("  {:<{}} {}", term, term_columns - 3, wrap(meaning, term_columns));
}

std::string term_of(const Option& option) {
  return option.value_name.empty() ? option.name : option.name + ' ' + option.value_name;
}

std::string meaning_of(const Option& option) {
  std::string meaning = option.help;
  if (!option.variable.empty()) meaning += "; or set " + option.variable;
  for (const std::string& choice : option.choices) {
    meaning += (&choice == option.choices.data() ? " [" : ", ") + choice;
  }
  return option.choices.empty() ? meaning : meaning + ']';
}

}  // namespace

std::string program_help(const std::string& program_name, const std::string& summary,
                         const std::vector<Command>& commands, const std::string& details) {
  std::string text = fmt::format(
      "{1}.\n\nUsage: {0} COMMAND [ARGUMENTS]\n       {0} COMMAND --help\n"
      "       {0} --version\n\n",
      program_name, summary);
  text += help_table("Commands", commands) + "\n\nExamples:\n";
  for (const Command& command : commands) {
    if (!command.examples.empty()) text += "  " + command.examples[0] + '\n';
  }
  return text + '\n' + paragraphs(details);
}

std::string command_help(const std::string& program_name, const Command& command) {
  std::string usage = "Usage: " + program_name + (command.name.empty() ? "" : " ") + command.name;
  std::string arguments;
  std::string options;
  for (const Option& option : command.options) {
    const bool positional = option.is_positional();
    (positional ? arguments : options) += entry(term_of(option), meaning_of(option));
    const std::string term = term_of(option) + (option.repeats ? "..." : "");
    if (option.required || positional) usage += option.required ? ' ' + term : " [" + term + ']';
  }
  if (!arguments.empty()) arguments = "Arguments:\n" + arguments + '\n';
  std::string text = fmt::format("{}.\n\n{} [OPTIONS]\n\n{}Options:\n{}{}", command.summary, usage,
                                 arguments, options, entry("--help", "Print this help"));
  if (!command.details.empty()) text += '\n' + paragraphs(command.details);
  if (!command.examples.empty()) text += "\nExamples:\n";
  for (const std::string& example : command.examples) text += "  " + example + '\n';
  return text;
}

}  // namespace chromesh
