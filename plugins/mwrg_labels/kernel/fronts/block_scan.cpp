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
  typedef std::uint64_t Words __attribute__((vector_size(16)));
  constexpr std::size_t lanes = vector_bytes / sizeof(Number);

  for (std::size_t block = count; block-- > 0;) {
    const Number* rows = blocks + block * axes * block_size;
    Lanes all_failed = ~Lanes{};
    for (std::size_t first = 0; first < block_size; first += lanes) {
      Lanes failed{};
      for (std::size_t axis = 0; axis < axes; ++axis) {
        Lanes values;
        std::memcpy(&values, rows + axis * block_size + first, vector_bytes);
        failed |= below ? values > point[axis] : values < point[axis];
      }
      all_failed &= failed;
    }
    Words halves[vector_bytes / 16];
    std::memcpy(halves, &all_failed, vector_bytes);
    const Words folded = halves[0] & halves[vector_bytes / 16 - 1];
    if (~(folded[0] & folded[1]) != 0) return static_cast<std::ptrdiff_t>(block);
  }
  return -1;
}

// Where `known_axes` is not 0, the loop over the axes unrolls and the point stays in registers.
template <class Number, bool below, std::size_t known_axes>
std::ptrdiff_t narrow_scan(const Number* blocks, std::size_t count, std::size_t axes,
                           const Number* point) {
  return scan<Number, 16, below>(blocks, count, known_axes ? known_axes : axes, point);
}

template <class Number, bool below, std::size_t known_axes>
MWRG_WIDE_VECTORS std::ptrdiff_t wide_scan(const Number* blocks, std::size_t count,
                                           std::size_t axes, const Number* point) {
  return scan<Number, 32, below>(blocks, count, known_axes ? known_axes : axes, point);
}

bool has_wide_vectors() {
#if defined(__x86_64__)
  return __builtin_cpu_supports("avx2");
#else
  return false;
#endif
}

template <class Number, std::size_t known_axes>
constexpr BlockScan<Number> scans[2] = {
    {narrow_scan<Number, true, known_axes>, narrow_scan<Number, false, known_axes>},
    {wide_scan<Number, true, known_axes>, wide_scan<Number, false, known_axes>}};

}  // namespace

template <class Number>
const BlockScan<Number>& block_scan(std::size_t axes, bool vector_instructions) {
  const bool wide = vector_instructions && has_wide_vectors();
  if (axes == 3) return scans<Number, 3>[wide];
  if (axes == 4) return scans<Number, 4>[wide];
  return scans<Number, 0>[wide];
}

template const BlockScan<std::int32_t>& block_scan(std::size_t, bool);
template const BlockScan<std::int64_t>& block_scan(std::size_t, bool);

}  // namespace mwrg
