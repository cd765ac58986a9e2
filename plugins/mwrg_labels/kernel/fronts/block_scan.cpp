#include "fronts/block_scan.hpp"

#include <cstring>

#if defined(__x86_64__)
#define MWRG_WIDE_VECTORS [[gnu::target("avx2")]]
#else
#define MWRG_WIDE_VECTORS
#endif

namespace mwrg {
namespace {

// The loops, in the compiler's own vectors, which it turns into any processor's instructions.
// Where `known_axes` is not 0, the loop over the axes unrolls and the point stays in registers.
template <class Number, std::size_t vector_bytes, bool below, std::size_t known_axes>
struct Loops {
  typedef Number Lanes __attribute__((vector_size(vector_bytes)));
  typedef std::uint64_t Words __attribute__((vector_size(16)));
  static constexpr std::size_t lane_count = vector_bytes / sizeof(Number);

  // Sets the lanes whose points are not on the wanted side.
  [[gnu::always_inline]] static void compare(const Number* rows, std::size_t axes,
                                             const Number* point, Lanes& failed) {
    for (std::size_t axis = 0; axis < axes; ++axis) {
      Lanes values;
      std::memcpy(&values, rows + axis * block_size, vector_bytes);
      failed |= below ? values > point[axis] : values < point[axis];
    }
  }

  // The bits that are clear in any word.
  [[gnu::always_inline]] static std::uint64_t clear_bits(const Lanes& lanes) {
    Words halves[vector_bytes / 16];
    std::memcpy(halves, &lanes, vector_bytes);
    const Words folded = halves[0] & halves[vector_bytes / 16 - 1];
    return ~(folded[0] & folded[1]);
  }

  [[gnu::always_inline]] static std::ptrdiff_t last_block(const Number* blocks, std::size_t count,
                                                          std::size_t axes, const Number* point) {
    if (known_axes) axes = known_axes;
    for (std::size_t block = count; block-- > 0;) {
      Lanes all_failed = ~Lanes{};
      for (std::size_t first = 0; first < block_size; first += lane_count) {
        Lanes failed{};
        compare(blocks + block * axes * block_size + first, axes, point, failed);
        all_failed &= failed;
      }
      if (clear_bits(all_failed) != 0) return static_cast<std::ptrdiff_t>(block);
    }
    return -1;
  }

  [[gnu::always_inline]] static unsigned lanes(const Number* block, std::size_t axes,
                                               const Number* point) {
    static constexpr Number bits[block_size] = {1,   2,   4,    8,    16,   32,   64,    128,
                                                256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    if (known_axes) axes = known_axes;
    Lanes failed_bits = ~Lanes{};
    for (std::size_t first = 0; first < block_size; first += lane_count) {
      Lanes failed{}, own_bit;
      compare(block + first, axes, point, failed);
      std::memcpy(&own_bit, bits + first, vector_bytes);
      failed_bits &= failed | ~own_bit;
    }
    const std::uint64_t passed = clear_bits(failed_bits);
    return static_cast<unsigned>(passed | passed >> 32);
  }
};

template <class Number, bool below, std::size_t known_axes>
constexpr SideScan<Number> side_scan(bool wide) {
  using Narrow = Loops<Number, 16, below, known_axes>;
  using Wide = Loops<Number, 32, below, known_axes>;
  struct Compiled {
    MWRG_WIDE_VECTORS static std::ptrdiff_t last_block(const Number* blocks, std::size_t count,
                                                       std::size_t axes, const Number* point) {
      return Wide::last_block(blocks, count, axes, point);
    }
    MWRG_WIDE_VECTORS static unsigned lanes(const Number* block, std::size_t axes,
                                            const Number* point) {
      return Wide::lanes(block, axes, point);
    }
  };
  if (wide) return {Compiled::last_block, Compiled::lanes};
  return {Narrow::last_block, Narrow::lanes};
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
    {side_scan<Number, true, known_axes>(false), side_scan<Number, false, known_axes>(false)},
    {side_scan<Number, true, known_axes>(true), side_scan<Number, false, known_axes>(true)}};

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
