#pragma once

#include <map>

namespace sparqal {

/// Items that are joined into groups, each of which one item stands for.
template <class Item>
class DisjointSets {
 public:
  Item leader(Item item) {
    for (auto up = parents_.find(item); up != parents_.end(); up = parents_.find(item)) {
      item = up->second;
    }
    return item;
  }

  /// The leader of `first` leads the joined group.
  void join(const Item& first, const Item& second) {
    if (leader(first) != leader(second)) parents_[leader(second)] = leader(first);
  }

 private:
  std::map<Item, Item> parents_;
};

}  // namespace sparqal
