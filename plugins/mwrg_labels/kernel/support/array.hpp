// Arrays with an entry for each vertex or edge.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <utility>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace mwrg {

// Touching fresh memory costs more than filling it, so numbers are left as they are until they
// are given a value, and long arrays ask for large pages.
template <class Value>
struct ArrayAllocator {
  using value_type = Value;
  static constexpr std::size_t large_page = std::size_t{2} << 20;

  ArrayAllocator() = default;
  template <class Other>
  ArrayAllocator(const ArrayAllocator<Other>&) {}
  friend bool operator==(ArrayAllocator, ArrayAllocator) { return true; }

  static std::align_val_t alignment(std::size_t count) {
    return std::align_val_t{count * sizeof(Value) >= large_page ? large_page : 64};
  }

  Value* allocate(std::size_t count) {
    void* memory = ::operator new(count * sizeof(Value), alignment(count));
#ifdef MADV_HUGEPAGE
    if (count * sizeof(Value) >= large_page) madvise(memory, count * sizeof(Value), MADV_HUGEPAGE);
#endif
    return static_cast<Value*>(memory);
  }

  void deallocate(Value* memory, std::size_t count) { ::operator delete(memory, alignment(count)); }

  void construct(Value* place) { ::new (static_cast<void*>(place)) Value; }
  template <class Source>
  void construct(Value* place, Source&& source) {
    ::new (static_cast<void*>(place)) Value(std::forward<Source>(source));
  }
};

template <class Value>
using Array = std::vector<Value, ArrayAllocator<Value>>;

// Starts to load the end of a list that will be needed soon. Loads that start together overlap.
template <class Value>
[[gnu::always_inline]] inline void prefetch_end(const std::vector<Value>& list) {
  constexpr std::ptrdiff_t line = 64, lines = 4;
  // An address outside the list, such as an empty one's, would cost a walk of the page tables.
  const auto* begin = list.empty() ? reinterpret_cast<const char*>(&list)
                                   : reinterpret_cast<const char*>(list.data());
  const auto last = static_cast<std::ptrdiff_t>(list.size() * sizeof(Value)) - 1;
  for (std::ptrdiff_t back = 0; back < lines; ++back)
    __builtin_prefetch(begin + std::max<std::ptrdiff_t>(last - back * line, 0));
}

}  // namespace mwrg
