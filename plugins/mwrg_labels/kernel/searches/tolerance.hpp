// What `--epsilon` lets one point stand for.
#pragma once

#include "fronts/point.hpp"
#include "request.hpp"

namespace mwrg {

class Tolerance {
 public:
  explicit Tolerance(std::uint32_t epsilon_parts)
      : spare_parts_((std::uint64_t{epsilon_parts} << epsilon_bits) /
                     ((1u << epsilon_bits) + epsilon_parts)) {}

  bool is_zero() const { return spare_parts_ == 0; }

  // The share epsilon / (1 + epsilon) of an amount, rounded down.
  template <class Number>
  Number spare(const Number& amount) const {
    if constexpr (sizeof(Number) < 8) {
      return static_cast<Number>(std::int64_t{amount} * spare_parts_ >> epsilon_bits);
    } else {
      const Number high = amount >> epsilon_bits;
      const Number low = amount - (high << epsilon_bits);
      return high * spare_parts_ + (low * spare_parts_ >> epsilon_bits);
    }
  }

  // The point is within the factor of any that is at least this.
  template <class Point>
  Point floor(Point point) const {
    for (auto& coordinate : point) coordinate = coordinate - spare(coordinate);
    return point;
  }

  // The same, where only what the point exceeds `base` by may grow by the factor.
  template <class Point>
  Point floor(Point point, const Point& base) const {
    for (std::size_t axis = 0; axis < point.size(); ++axis)
      point[axis] = point[axis] - spare(point[axis] - base[axis]);
    return point;
  }

  // About the greatest point whose `floor` with that base is at most this one.
  template <class Point>
  Point ceiling(Point point, const Point& base) const {
    for (std::size_t axis = 0; axis < point.size(); ++axis)
      point[axis] = point[axis] + spare(point[axis] - base[axis]);
    return point;
  }

 private:
  std::uint32_t spare_parts_;
};

}  // namespace mwrg
