// Dominance tests on blocks of points, with the instructions that this processor has.
#pragma once

#include <cstddef>
#include <cstdint>

namespace mwrg {

// A block holds this many points, axis by axis: all their coordinates on one axis are adjacent.
inline constexpr std::size_t block_size = 16;

// Finds the points on one side of `point`: those at most it, or those at least it.
template <class Number>
struct SideScan {
  // The last of the first `count` blocks that holds such a point, or -1.
  std::ptrdiff_t (*last_block)(const Number* blocks, std::size_t count, std::size_t axes,
                               const Number* point);
  // A bit for each such point of one block.
  unsigned (*lanes)(const Number* block, std::size_t axes, const Number* point);
};

template <class Number>
struct BlockScan {
  SideScan<Number> below;
  SideScan<Number> above;
};

// For 32-bit and 64-bit integers. Without `vector_instructions` it keeps to those that every
// processor of the architecture has: SSE2, or NEON.
template <class Number>
const BlockScan<Number>& block_scan(std::size_t axes, bool vector_instructions);

}  // namespace mwrg
