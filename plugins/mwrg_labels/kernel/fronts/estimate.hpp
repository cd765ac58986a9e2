// The labels of the approximate search.
#pragma once

#include <type_traits>

#include "fronts/point.hpp"

namespace mwrg {

// Stands for several exact labels. All of them are at least `apex`, and `ensured` is one that
// player 1 can truly ensure, within a factor 1 + epsilon of the apex.
template <class Point>
struct Estimate {
  Point apex;
  Point ensured;
};

// Each of these operations keeps the factor.
template <class Point>
Estimate<Point> join(const Estimate<Point>& left, const Estimate<Point>& right) {
  return {join(left.apex, right.apex), join(left.ensured, right.ensured)};
}

template <class Point>
Estimate<Point> sum(const Estimate<Point>& estimate, const Point& weight) {
  return {sum(estimate.apex, weight), sum(estimate.ensured, weight)};
}

template <class Point>
void raise(Estimate<Point>& estimate, std::size_t axis, const NumberOf<Point>& amount) {
  raise(estimate.apex, axis, amount);
  raise(estimate.ensured, axis, amount);
}

template <class Point>
const Point& point_of(const Estimate<Point>& estimate) {
  return estimate.apex;
}

template <class Label>
using PointOf = std::remove_cvref_t<decltype(point_of(std::declval<Label>()))>;

}  // namespace mwrg
