#include "fronts/block_scan.hpp"

#include <cstring>

#if defined(__x86_64__)
#define MWRG_WIDE_VECTORS [[gnu::target("avx2")]]
#else
#define MWRG_WIDE_VECTORS
#endif

namespace mwrg {
namespace {

// One loop, compiled once for each width of vector.
template <class Number, std::size_t vector_bytes, bool below>
[[gnu::always_inline]] inline std::ptrdiff_t scan(const Number* blocks, std::size_t count,
                                                  std::size_t axes, const Number* point) {
  typedef Number Lanes __attribute__((vector_size(vector_bytes)));
  constexpr std::size_t lanes = vector_bytes / sizeof(Number);
  constexpr std::size_t vectors = block_size / lanes;

  for (std::size_t block = count; block-- > 0;) {
    const Number* row = blocks + block * axes * block_size;
    Lanes failed[vectors] = {};
    for (std::size_t axis = 0; axis < axes; ++axis, row += block_size) {
      const Lanes coordinate = Lanes{} + point[axis];
      for (std::size_t part = 0; part < vectors; ++part) {
        Lanes values;
        std::memcpy(&values, row + part * lanes, vector_bytes);
        failed[part] |= below ? values > coordinate : values < coordinate;
      }
    }
    for (std::size_t part = 1; part < vectors; ++part) failed[0] &= failed[part];
    std::uint64_t words[vector_bytes / 8];
    std::memcpy(words, &failed[0], vector_bytes);
    std::uint64_t all_failed = words[0];
    for (std::size_t word = 1; word < vector_bytes / 8; ++word) all_failed &= words[word];
    if (~all_failed != 0) return static_cast<std::ptrdiff_t>(block);
  }
  return -1;
}

template <class Number, bool below>
std::ptrdiff_t narrow_scan(const Number* blocks, std::size_t count, std::size_t axes,
                           const Number* point) {
  return scan<Number, 16, below>(blocks, count, axes, point);
}

template <class Number, bool below>
MWRG_WIDE_VECTORS std::ptrdiff_t wide_scan(const Number* blocks, std::size_t count,
                                           std::size_t axes, const Number* point) {
  return scan<Number, 32, below>(blocks, count, axes, point);
}

}  // namespace

bool has_wide_vectors() {
#if defined(__x86_64__)
  return __builtin_cpu_supports("avx2");
#else
  return false;
#endif
}

template <class Number>
const BlockScan<Number>& block_scan(bool vector_instructions) {
  static constexpr BlockScan<Number> narrow{narrow_scan<Number, true>, narrow_scan<Number, false>};
  static constexpr BlockScan<Number> wide{wide_scan<Number, true>, wide_scan<Number, false>};
  return vector_instructions && has_wide_vectors() ? wide : narrow;
}

template const BlockScan<std::int32_t>& block_scan(bool);
template const BlockScan<std::int64_t>& block_scan(bool);

}  // namespace mwrg
