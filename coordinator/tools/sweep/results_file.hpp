#pragma once

#include <cstdio>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

namespace chromesh::coordinator {

/// A row's cells by column, quoted as CSV needs.
using ResultRow = std::map<std::string, std::string>;

/// A CSV file that grows by a row at a time and can be continued. Each row is one line, and starts
/// with a key. Neither keys nor the names of columns need quotes.
class ResultsFile {
 public:
  /// Keeps the whole rows that the file has. Throws InputError if it cannot be written, is in use,
  /// or has a header that does not start with `first_columns`, which are separated by commas.
  ResultsFile(std::string path, std::string_view first_columns);

  const std::set<std::string>& keys() const { return keys_; }

  /// Adds those that the file lacks after its own, with empty cells in the rows that it has. The
  /// file is replaced in one step, or else stays as it was. Call before the first append().
  void add_columns(const std::vector<std::string>& wanted);

  /// Columns that the row lacks stay empty. Throws OutputError.
  void append(const ResultRow& row);

 private:
  void open();
  bool lock();
  void read_rows();
  void write_line(const std::string& line);
  std::string failure() const;

  std::string path_;
  std::string first_columns_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
  std::vector<std::string> columns_;
  std::set<std::string> keys_;
};

/// The names in a header that has no quotes.
std::vector<std::string> columns_in(std::string_view header);

}  // namespace chromesh::coordinator
