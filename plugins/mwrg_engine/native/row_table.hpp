// Distinct rows of words, numbered as they come, in one open-addressed table.
#pragma once

#include <algorithm>
#include <limits>
#include <new>

#include "generator.hpp"

namespace mwrg {

inline std::uint32_t hash_of(const Word* row, std::size_t words) {
  Word mixed = 0;
  for (std::size_t i = 0; i < words; ++i) {
    mixed = (mixed ^ row[i]) * 0x9e3779b97f4a7c15u;
    mixed ^= mixed >> 29;
  }
  return static_cast<std::uint32_t>(mixed * 0xbf58476d1ce4e5b9u >> 32);
}

class RowTable {
 public:
  explicit RowTable(std::size_t words) : words_(words), slots_(16) {}

  std::size_t words() const { return words_; }
  std::size_t size() const { return size_; }
  const std::vector<Word>& rows() const { return rows_; }
  const Word* row(std::size_t number) const { return rows_.data() + number * words_; }

  std::uint32_t hash(const Word* row) const { return hash_of(row, words_); }

  void prefetch(std::uint32_t hash) const { __builtin_prefetch(&slots_[hash & mask()]); }

  // The row's number, or -1.
  std::int32_t find(const Word* row) const { return slots_[place(row, hash(row))].number; }

  // The row's number, which is the former `size()` if the row is new.
  std::int32_t add(const Word* row) { return add(row, hash(row)); }

  std::int32_t add(const Word* row, std::uint32_t hash) {
    Slot& slot = slots_[place(row, hash)];
    if (slot.number >= 0) return slot.number;
    if (size_ == std::numeric_limits<std::int32_t>::max()) throw std::bad_alloc();
    rows_.insert(rows_.end(), row, row + words_);
    const auto number = static_cast<std::int32_t>(size_++);
    slot = {hash, number};
    if (size_ > slots_.size() / 8 * 5) grow();
    return number;
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::int32_t number = -1;
  };

  std::size_t mask() const { return slots_.size() - 1; }

  bool holds(const Slot& slot, const Word* wanted) const {
    const Word* stored = row(slot.number);
    for (std::size_t i = 0; i < words_; ++i) {
      if (stored[i] != wanted[i]) return false;
    }
    return true;
  }

  std::size_t place(const Word* row, std::uint32_t hash) const {
    for (std::size_t at = hash & mask();; at = (at + 1) & mask()) {
      const Slot& slot = slots_[at];
      if (slot.number < 0 || (slot.hash == hash && holds(slot, row))) return at;
    }
  }

  void grow() {
    std::vector<Slot> former(2 * slots_.size());
    former.swap(slots_);
    for (const Slot& slot : former) {
      if (slot.number < 0) continue;
      std::size_t at = slot.hash & mask();
      while (slots_[at].number >= 0) at = (at + 1) & mask();
      slots_[at] = slot;
    }
  }

  std::size_t words_, size_ = 0;
  std::vector<Word> rows_;
  std::vector<Slot> slots_;
};

}  // namespace mwrg
