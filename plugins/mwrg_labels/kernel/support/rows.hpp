// Entries grouped by vertex: compressed rows.
#pragma once

#include <numeric>
#include <span>

#include "support/array.hpp"

namespace mwrg {

template <class Entry>
class Rows {
 public:
  Rows() = default;

  // Puts `make(item)` in the row `row_of(item)`, keeping the items' order within a row.
  // An item whose row is `row_count` is left out.
  template <class RowOf, class Make>
  Rows(std::uint32_t row_count, std::uint32_t item_count, RowOf row_of, Make make)
      : first_(std::size_t{row_count} + 3, 0) {
    for (std::uint32_t item = 0; item < item_count; ++item) ++first_[row_of(item) + 2];
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    entries_.resize(first_[row_count + 1]);
    for (std::uint32_t item = 0; item < item_count; ++item) {
      const std::uint32_t row = row_of(item);
      if (row != row_count) entries_[first_[row + 1]++] = make(item);
    }
  }

  std::span<const Entry> operator[](std::uint32_t row) const {
    return {entries_.data() + first_[row], entries_.data() + first_[row + 1]};
  }

 private:
  Array<std::uint32_t> first_;
  Array<Entry> entries_;
};

}  // namespace mwrg
