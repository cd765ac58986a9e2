// Dominance tests on blocks of points, with the instructions that this processor has.
#pragma once

#include <cstddef>
#include <cstdint>

namespace mwrg {

// A block holds this many points, axis by axis: all their coordinates on one axis are adjacent.
inline constexpr std::size_t block_size = 16;

template <class Number>
struct BlockScan {
  // The last of the first `count` blocks that holds a point at most `point`, or -1.
  std::ptrdiff_t (*last_below)(const Number* blocks, std::size_t count, std::size_t axes,
                               const Number* point);
  // The same for a point that is at least `point`.
  std::ptrdiff_t (*last_above)(const Number* blocks, std::size_t count, std::size_t axes,
                               const Number* point);
};

// For 32-bit and 64-bit integers. Without `vector_instructions` it keeps to those that every
// processor of the architecture has.
template <class Number>
const BlockScan<Number>& block_scan(std::size_t axes, bool vector_instructions);

}  // namespace mwrg
