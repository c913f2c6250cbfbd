// Only this file pays for compiling CLI11.
#include "chromesh/support/options.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <cstdlib>

#include "chromesh/support/text.hpp"

namespace chromesh {
namespace {

/// The option's name, and every prefix of it that no other option shares.
std::string with_prefixes(const Command& command, const std::string& name) {
  std::string names = name;
  for (std::string prefix = name; prefix.pop_back(), prefix.size() > 2;) {
    const auto fits = [&](const Option& other) { return other.name.starts_with(prefix); };
    if (std::ranges::count_if(command.options, fits) == 1) names += ',' + prefix;
  }
  return names;
}

CLI::Option* declare(CLI::App& parser, const Command& command, const Option& option) {
  const std::string names = command.lenient ? with_prefixes(command, option.name) : option.name;
  if (!option.is_positional() && option.value_name.empty()) {
    return parser.add_flag(names)->disable_flag_override();
  }
  CLI::Option* declared = parser.add_option(names)->type_name(option.value_name)->take_all();
  if (option.repeats && option.is_positional()) declared->expected(0, -1)->allow_extra_args();
  return declared;
}

/// Last word first, as CLI11 takes them. It would take the word after `--name=` for the value.
std::vector<std::string> reversed_words(int argc, const char* const* argv) {
  std::vector<std::string> words;
  for (int index = argc - 1; index > 0; --index) {
    std::string word = argv[index];
    if (word.starts_with("--") && word.find('=') == word.size() - 1) {
      words.emplace_back();
      word.pop_back();
    }
    words.push_back(std::move(word));
  }
  return words;
}

[[noreturn]] void refuse_extra(const Command& command, const std::string& extra) {
  if (extra.size() < 2 || extra[0] != '-') throw UsageError("unexpected argument " + quote(extra));
  const std::string name = extra.substr(0, extra.find('='));
  const std::vector<std::string> known = names_in(command.options);
  const auto near = nearest(name, std::vector<std::string_view>(known.begin(), known.end()));
  throw UsageError(fmt::format("no option {}{}", quote(name),
                               near ? fmt::format(" (did you mean {}?)", *near) : ""));
}

void set_option(const Option& option, const std::string& text) {
  try {
    if (!option.choices.empty()) choose(text, option.choices);
    option.set(text);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", option.name, error.what()));
  }
}

}  // namespace

Option flag_option(std::string name, std::string help, bool& value) {
  return {std::move(name), "", std::move(help), [&value](const std::string&) { value = true; }};
}

Option path_option(std::string name, std::string help, std::string& path, std::string value_name) {
  Option option = parsed_option(std::move(name), std::move(value_name), std::move(help), path,
                                [](const std::string& text) {
                                  if (text.empty()) throw InputError("the file's name is empty");
                                  return text;
                                });
  option.required = option.is_positional();
  if (option.required) option.value_name.clear();
  return option;
}

Arguments::Arguments(const Command& command, int argc, const char* const* argv)
    : command_(command), values_(command.options.size()) {
  CLI::App parser;
  parser.allow_extras();
  std::vector<CLI::Option*> declared;
  declared.reserve(command.options.size());
  for (const Option& option : command.options) declared.push_back(declare(parser, command, option));
  try {
    parser.parse(reversed_words(argc, argv));
  } catch (const CLI::CallForHelp&) {
    wants_help_ = true;
    return;
  } catch (const CLI::ParseError& error) {
    throw UsageError(printable(error.what()));
  }
  for (const std::string& extra : parser.remaining()) {
    if (extra != "--") refuse_extra(command, extra);
  }
  for (std::size_t i = 0; i < declared.size(); ++i) {
    values_[i] = declared[i]->results();
    if (declared[i]->get_expected_max() == 0) std::ranges::fill(values_[i], "");
    if (command.lenient && values_[i].size() > 1) values_[i] = {values_[i].back()};
  }
}

bool Arguments::has(std::string_view name) const {
  const auto option = std::ranges::find(command_.options, name, &Option::name);
  return !values_.at(static_cast<std::size_t>(option - command_.options.begin())).empty();
}

void Arguments::add_environment() {
  for (std::size_t i = 0; i < values_.size(); ++i) {
    const char* value = std::getenv(command_.options[i].variable.c_str());
    if (values_[i].empty() && value != nullptr && *value != '\0') values_[i] = {value};
  }
}

void Arguments::apply() const {
  for (std::size_t i = 0; i < values_.size(); ++i) {
    const Option& option = command_.options[i];
    if (values_[i].empty() && option.required) throw UsageError(option.name + " is required");
    if (values_[i].size() > 1 && !option.repeats) throw UsageError(option.name + " is given twice");
    for (const std::string& value : values_[i]) set_option(option, value);
  }
}

}  // namespace chromesh
