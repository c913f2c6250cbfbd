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

  void catch_up();
  void place(Bucket bucket);

  const std::vector<std::string>& names_;
  std::vector<Bucket> buckets_ = std::vector<Bucket>(16);
  std::uint32_t indexed_ = 0;
};

}  // namespace chromesh::topology
