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

  // `list(put)` calls `put(row, make)` for each entry, where `make()` gives the entry. It is called
  // twice: to count, and to fill. Entries keep their order within a row.
  template <class List>
  Rows(std::uint32_t row_count, List list) : first_(std::size_t{row_count} + 2, 0) {
    list([&](std::uint32_t row, auto) { ++first_[row + 2]; });
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    entries_.resize(first_.back());
    list([&](std::uint32_t row, auto make) { entries_[first_[row + 1]++] = make(); });
  }

  std::span<const Entry> operator[](std::uint32_t row) const {
    return {entries_.data() + first_[row], entries_.data() + first_[row + 1]};
  }

  // Starts to load a row that will be needed soon. GCC drops calls that only prefetch, so this
  // must be inlined.
  [[gnu::always_inline]] void prefetch(std::uint32_t row) const {
    __builtin_prefetch(entries_.data() + first_[row]);
    __builtin_prefetch(entries_.data() + first_[row + 1]);
  }

 private:
  Array<std::uint32_t> first_;
  Array<Entry> entries_;
};

}  // namespace mwrg
