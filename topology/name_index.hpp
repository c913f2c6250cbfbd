#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace chromesh::topology {

/// Finds names in a list that may grow, without keeping a second copy of them.
class NameIndex {
 public:
  /// The names must be distinct, and the list must outlive the index.
  explicit NameIndex(const std::vector<std::string>& names) : names_(names) {}

  std::optional<std::uint32_t> find(std::string_view name);

 private:
  struct Bucket {
    std::uint32_t hash = 0;
    /// One more than the position in the list; 0 for a free bucket.
    std::uint32_t number = 0;
  };

  void add(std::string_view name);
  void place(Bucket bucket);

  const std::vector<std::string>& names_;
  /// Large graphs mostly have numbered vertices, and a table by number stays in the cache longer
  /// than buckets and names do. Its entries are as Bucket::number.
  std::vector<std::uint32_t> by_value_;
  /// Which of those are set: no branch has to wait for the larger table.
  std::vector<bool> has_value_;
  /// The other names, and numbers that were too sparse for the table when they came.
  std::vector<Bucket> buckets_ = std::vector<Bucket>(16);
  std::uint32_t hashed_ = 0;
  std::uint32_t indexed_ = 0;
};

}  // namespace chromesh::topology
