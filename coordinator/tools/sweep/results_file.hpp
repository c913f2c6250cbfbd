#pragma once

#include <cstdio>
#include <memory>
#include <set>
#include <string>

namespace chromesh::coordinator {

/// A CSV file that grows by a row at a time and can be continued. Each row is one line, and starts
/// with a key that needs no quotes.
class ResultsFile {
 public:
  /// Keeps the whole rows that the file has. Throws InputError if it cannot be written,
  /// is in use, or starts with anything but the header.
  ResultsFile(std::string path, const std::string& header);

  const std::set<std::string>& keys() const { return keys_; }

  /// Throws OutputError.
  void append(const std::string& row);

 private:
  void read_rows(const std::string& header_line);
  std::string failure() const;

  std::string path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::set<std::string> keys_;
  bool has_header_ = false;
};

}  // namespace chromesh::coordinator
