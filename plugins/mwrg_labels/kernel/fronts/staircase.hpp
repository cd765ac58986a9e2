// The front for three dimensions: the minimal pairs of second and third coordinates.
//
// Every front has this interface. It forgets first coordinates, and gives them back as 0.
#pragma once

#include "fronts/point.hpp"

namespace mwrg {

template <class Number>
class Staircase {
 public:
  using Label = std::array<Number, 3>;
  using Point = Label;

  Staircase(std::size_t /*dimensions*/, bool /*vector_instructions*/) {}

  std::size_t size() const { return steps_.size(); }
  Point operator[](std::size_t place) const { return {0, steps_[place].second, steps_[place].third}; }

  bool covers(const Point& point) const { return covers(point, steps_up_to(point[1])); }

  // Adds the point unless it is covered, and says whether it did.
  bool add(const Point& point) {
    std::size_t first = steps_up_to(point[1]);
    if (covers(point, first)) return false;
    std::size_t last = first;
    if (first > 0 && steps_[first - 1].second == point[1]) --first;
    while (last < steps_.size() && steps_[last].third >= point[2]) ++last;
    if (first == last) {
      steps_.insert(steps_.begin() + first, {point[1], point[2]});
    } else {
      steps_[first] = {point[1], point[2]};
      steps_.erase(steps_.begin() + first + 1, steps_.begin() + last);
    }
    return true;
  }

  // Visits joins of `point` with the front's points, among them all the minimal ones.
  template <class Visit>
  void for_each_join(const Point& point, Visit visit) const {
    const std::size_t count = steps_up_to(point[1]);
    for (std::size_t place = count > 0 ? count - 1 : 0; place < steps_.size(); ++place) {
      visit(join(point, (*this)[place]));
      if (steps_[place].third <= point[2]) break;
    }
  }

 private:
  struct Step {
    Number second;
    Number third;
  };

  bool covers(const Point& point, std::size_t steps_before) const {
    return steps_before > 0 && steps_[steps_before - 1].third <= point[2];
  }

  // A binary search without branches, whose outcomes no processor could guess.
  std::size_t steps_up_to(Number second) const {
    if (steps_.empty()) return 0;
    const Step* base = steps_.data();
    for (std::size_t length = steps_.size(); length > 1; length -= length / 2) {
      base += base[length / 2].second <= second ? length / 2 : 0;
    }
    return static_cast<std::size_t>(base - steps_.data()) + (base->second <= second);
  }

  // `second` ascends and `third` descends.
  std::vector<Step> steps_;
};

}  // namespace mwrg
