#include "chromesh/coordinator/cli/file_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "chromesh/coordinator/cli/terminal.hpp"
#include "chromesh/support/text.hpp"
#include "chromesh/topology/atomic_file.hpp"
#include "chromesh/topology/format.hpp"

namespace chromesh::cli {
namespace {

// Any other extension promises nothing: .txt, .log, .1, or the tail of a temporary name.
constexpr auto telling_extensions = std::to_array<std::string_view>(
    {"bz2",  "csv",    "doc",  "docx", "dot",  "eps",   "gif",  "gml", "graphml", "gz",
     "htm",  "html",   "jpeg", "jpg",  "json", "jsonl", "md",   "ods", "odt",     "parquet",
     "pcap", "pcapng", "pdf",  "png",  "pptx", "ps",    "rtf",  "svg", "tex",     "toml",
     "tsv",  "webp",   "xls",  "xlsx", "xml",  "xz",    "yaml", "yml", "zip",     "zst"});

bool promises_another_format(const std::string& path,
                             std::initializer_list<std::string_view> fitting) {
  const std::string extension = topology::extension_of(path);
  return std::ranges::count(telling_extensions, extension) > 0 &&
         std::ranges::count(fitting, extension) == 0;
}

}  // namespace

void refuse_overwriting(std::string_view option, const std::string& path, std::string_view other,
                        const std::string& other_path) {
  if (path.empty() || !topology::same_file(path, other_path)) return;
  throw InputError(fmt::format("{}: {} would overwrite {}{}", printable(path), option,
                               other.starts_with('-') ? "the file of " : "", other));
}

void check_report_name(const std::string& path) {
  if (!promises_another_format(path, {"html", "htm"})) return;
  throw InputError(fmt::format(
      "--report: cannot write {}: a report is an HTML page, so name it .html; a browser can print "
      "it",
      printable(path)));
}

void check_output_name(std::string_view option, const std::string& path, std::string_view content,
                       std::initializer_list<std::string_view> fitting) {
  if (!promises_another_format(path, fitting)) return;
  print_warning(
      fmt::format("{}: {} will hold {}, despite its name", option, printable(path), content));
}

}  // namespace chromesh::cli
