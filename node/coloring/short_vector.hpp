#pragma once

#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <span>

#include "chromesh/protocol/ids.hpp"

namespace chromesh::coloring {

/// A vector that needs no allocation up to `usual` items. Most lists of a vertex follow its
/// degree, and on a large sparse graph allocating them would take longer than using them.
template <class Item, std::size_t usual = 8>
class ShortVector : public boost::container::small_vector<Item, usual> {
 public:
  using boost::container::small_vector<Item, usual>::small_vector;

  /// Older releases of Boost do not declare their iterators contiguous, as std::span needs.
  operator std::span<const Item>() const
    requires(
        !std::contiguous_iterator<typename boost::container::small_vector<Item, usual>::iterator>)
  {
    return {this->data(), this->size()};
  }
};

void drop_if(auto& items, const auto& is_over) {
  items.erase(std::remove_if(items.begin(), items.end(), is_over), items.end());
}

/// A few of a vertex's available colors.
using ColorList = ShortVector<Color, 4>;

}  // namespace chromesh::coloring
