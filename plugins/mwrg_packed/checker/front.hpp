// The minimal ones among some points, in all coordinates but the first.
#pragma once

#include "numbers.hpp"

namespace packed {

// `Size` is the number of dimensions, or 0 if that is known only at run time.
template <std::size_t Size>
class Front {
 public:
  void reset(std::size_t dimensions) {
    width_ = dimensions - 1;
    rests_.clear();
  }

  bool empty() const { return rests_.empty(); }
  std::size_t size() const { return rests_.size() / width(); }

  bool covers(const Number* point) const {
    for (std::size_t place = count_up_to(point[1]); place-- > 0;) {
      if (at_most(rest(place), point + 1, width())) return true;
      if (is_staircase()) break;
    }
    return false;
  }

  // Adds the point unless it is covered, and says whether it did.
  bool add(const Number* point) {
    if (covers(point)) return false;
    const std::size_t first = count_up_to(point[1] - 1), count = size();
    std::size_t kept = first, place = first;
    for (; place < count; ++place) {
      if (at_most(point + 1, rest(place), width())) continue;
      if (is_staircase()) break;
      if (kept != place) std::copy_n(rest(place), width(), &rests_[kept * width()]);
      ++kept;
    }
    rests_.erase(rests_.begin() + kept * width(), rests_.begin() + place * width());
    rests_.insert(rests_.begin() + first * width(), point + 1, point + 1 + width());
    return true;
  }

  // The least last coordinate among the points that are within `budget` in the middle ones.
  Number least(const Number* budget) const {
    Number least = infinite;
    for (std::size_t place = width() == 1 ? size() : count_up_to(budget[1]); place-- > 0;) {
      if (at_most(rest(place), budget + 1, width() - 1))
        least = std::min(least, rest(place)[width() - 1]);
      if (is_staircase()) break;
    }
    return least;
  }

  // Appends componentwise maxima of `point` with one of the front's, among them all minimal ones.
  void join(const Number* point, Numbers& joins) const {
    if (covers(point)) return void(joins.insert(joins.end(), point, point + 1 + width()));
    const std::size_t below = is_staircase() ? count_up_to(point[1]) : 0;
    for (std::size_t place = below > 0 ? below - 1 : 0, count = size(); place < count; ++place) {
      joins.push_back(point[0]);
      for (std::size_t axis = 0; axis < width(); ++axis)
        joins.push_back(std::max(point[axis + 1], rest(place)[axis]));
      // Later points could only raise the second coordinate further.
      if (at_most(rest(place) + 1, point + 2, width() - 1)) break;
    }
  }

 private:
  std::size_t width() const { return Size > 0 ? Size - 1 : width_; }
  // As the second coordinate ascends, the third then descends.
  bool is_staircase() const { return width() <= 2; }
  const Number* rest(std::size_t place) const { return &rests_[place * width()]; }

  std::size_t count_up_to(Number second) const {
    if (empty()) return 0;
    std::size_t base = 0;
    for (std::size_t length = size(); length > 1; length -= length / 2)
      base += *rest(base + length / 2) <= second ? length / 2 : 0;
    return base + (*rest(base) <= second);
  }

  std::size_t width_ = 0;
  // The points without their first coordinate, in ascending order of the second.
  Numbers rests_;
};

}  // namespace packed
