// Many short lists of numbers in one array.
#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

namespace mwrg::planning {

using Number = std::int32_t;

class Lists {
 public:
  struct List {
    const Number *first, *last;
    const Number* begin() const { return first; }
    const Number* end() const { return last; }
    Number size() const { return static_cast<Number>(last - first); }
  };

  Number size() const { return static_cast<Number>(ends_.size() - 1); }
  std::size_t entries() const { return entries_.size(); }

  List operator[](Number list) const {
    return {entries_.data() + ends_[list], entries_.data() + ends_[list + 1]};
  }

  template <typename Entries>
  Number add(const Entries& entries) {
    for (const auto entry : entries) entries_.push_back(static_cast<Number>(entry));
    ends_.push_back(static_cast<Number>(entries_.size()));
    return size() - 1;
  }

  // For each number below `count`, the lists that hold it.
  Lists inverse(Number count) const {
    Lists found;
    found.ends_.assign(count + 1, 0);
    for (const Number entry : entries_) ++found.ends_[entry + 1];
    std::partial_sum(found.ends_.begin(), found.ends_.end(), found.ends_.begin());
    found.entries_.resize(entries_.size());
    std::vector<Number> next(found.ends_);
    for (Number list = 0; list < size(); ++list) {
      for (const Number entry : (*this)[list]) found.entries_[next[entry]++] = list;
    }
    return found;
  }

 private:
  std::vector<Number> entries_, ends_{0};
};

}  // namespace mwrg::planning
