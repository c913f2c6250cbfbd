#include "chromesh/coordinator/cli/files/terminal.hpp"

#include <fmt/format.h>

#include <ostream>

#include "chromesh/coordinator/config/values.hpp"
#include "chromesh/topology/atomic_file.hpp"
#include "chromesh/topology/graph.hpp"
#include "chromesh/topology/text.hpp"

namespace chromesh::cli {

void print_warning(std::string_view warning) { fmt::print(stderr, "warning: {}\n", warning); }

void print_result(std::string_view text) {
  topology::AtomicFile output("-");
  output.stream() << text;
  output.commit();
}

std::string file_and_line(const std::string& path, std::uint32_t line) {
  return fmt::format("{}:{}", path == "-" ? "standard input" : topology::printable(path), line);
}

std::uint64_t whole_number(const std::string& text) {
  return coordinator::whole_between(text, 0, UINT64_MAX);
}

void refuse_overwriting(std::string_view option, const std::string& path, std::string_view other,
                        const std::string& other_path) {
  if (path.empty() || !topology::same_file(path, other_path)) return;
  throw topology::InputError(fmt::format("{}: {} would overwrite {}{}", topology::printable(path),
                                         option, other.starts_with('-') ? "the file of " : "",
                                         other));
}

Option path_option(std::string name, std::string help, std::string& path) {
  const bool positional = !name.starts_with('-');
  const auto set = [&path](const std::string& text) {
    if (text.empty()) throw topology::InputError("the file's name is empty");
    path = text;
  };
  return {std::move(name), positional ? "" : "FILE", std::move(help), set, {}, positional};
}

}  // namespace chromesh::cli
