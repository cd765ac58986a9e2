// Points are arrays, padded with zeros, or vectors where there are too many dimensions for that.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace mwrg {

template <class Point>
using NumberOf = typename Point::value_type;

// The point whose coordinates are `coordinate(0)` to `coordinate(dimensions - 1)`.
template <class Point, class Coordinate>
Point make_point(std::size_t dimensions, Coordinate coordinate) {
  Point point{};
  if constexpr (requires { point.resize(dimensions); }) point.resize(dimensions);
  for (std::size_t axis = 0; axis < point.size(); ++axis) {
    if (axis < dimensions) point[axis] = coordinate(axis);
  }
  return point;
}

template <class Point>
Point sum(Point left, const Point& right) {
  for (std::size_t axis = 0; axis < left.size(); ++axis) left[axis] = left[axis] + right[axis];
  return left;
}

// The componentwise maximum: what is ensured when player 2 chooses between the two.
template <class Point>
Point join(Point left, const Point& right) {
  for (std::size_t axis = 0; axis < left.size(); ++axis) {
    left[axis] = std::max(left[axis], right[axis]);
  }
  return left;
}

template <class Point>
Point meet(Point left, const Point& right) {
  for (std::size_t axis = 0; axis < left.size(); ++axis) {
    left[axis] = std::min(left[axis], right[axis]);
  }
  return left;
}

template <class Point>
bool at_most(const Point& left, const Point& right, std::size_t first_axis = 0) {
  int above = 0;
  for (std::size_t axis = first_axis; axis < left.size(); ++axis) above |= left[axis] > right[axis];
  return above == 0;
}

// Four 32-bit numbers fill one vector register, which every 64-bit processor has.
inline bool at_most(const std::array<std::int32_t, 4>& left,
                    const std::array<std::int32_t, 4>& right) {
  using Lanes [[gnu::vector_size(16)]] = std::int32_t;
  using Words [[gnu::vector_size(16)]] = std::uint64_t;
  const Lanes above = std::bit_cast<Lanes>(left) > std::bit_cast<Lanes>(right);
  const Words words = reinterpret_cast<Words>(above);
  return (words[0] | words[1]) == 0;
}

// Labels arrive in order of the first weight, so only the others can dominate.
template <class Point>
bool covers(const Point& earlier, const Point& later) {
  return at_most(earlier, later, 1);
}

// A label is a point, or an estimate: `estimate.hpp` has these operations for that.
template <class Point>
const Point& point_of(const Point& label) {
  return label;
}

template <class Point>
void raise(Point& label, std::size_t axis, const NumberOf<Point>& amount) {
  label[axis] = label[axis] + amount;
}

}  // namespace mwrg
