// The front for three dimensions: the labels whose second and third coordinates are minimal.
//
// Every front has this interface. The first coordinate never decides dominance, and a label that
// is joined has a first coordinate at least as great as any in the front.
#pragma once

#include "fronts/estimate.hpp"

namespace mwrg {

template <class AnyLabel>
class Staircase {
 public:
  using Label = AnyLabel;
  using Point = PointOf<Label>;

  Staircase(std::size_t /*dimensions*/, bool /*vector_instructions*/) {}

  std::size_t size() const { return steps_.size(); }

  bool covers(const Point& point) const { return covers(point, steps_up_to(point[1])); }

  // Adds the label unless it is covered, and says whether it did.
  bool add(const Label& label) {
    const Point& point = point_of(label);
    std::size_t first = steps_up_to(point[1]);
    if (covers(point, first)) return false;
    std::size_t last = first;
    if (first > 0 && step(first - 1)[1] == point[1]) --first;
    while (last < steps_.size() && step(last)[2] >= point[2]) ++last;
    if (first == last) {
      steps_.insert(steps_.begin() + first, label);
    } else {
      steps_[first] = label;
      steps_.erase(steps_.begin() + first + 1, steps_.begin() + last);
    }
    return true;
  }

  // Visits joins of `label` with the front's labels, among them all the minimal ones.
  template <class Visit>
  void for_each_join(const Label& label, Visit visit) const {
    const std::size_t count = steps_up_to(point_of(label)[1]);
    for (std::size_t place = count > 0 ? count - 1 : 0; place < steps_.size(); ++place) {
      visit(join(label, steps_[place]));
      if (step(place)[2] <= point_of(label)[2]) break;
    }
  }

 private:
  const Point& step(std::size_t place) const { return point_of(steps_[place]); }

  bool covers(const Point& point, std::size_t steps_before) const {
    return steps_before > 0 && step(steps_before - 1)[2] <= point[2];
  }

  // A binary search without branches, whose outcomes no processor could guess.
  std::size_t steps_up_to(NumberOf<Point> second) const {
    if (steps_.empty()) return 0;
    std::size_t base = 0;
    for (std::size_t length = steps_.size(); length > 1; length -= length / 2) {
      base += length / 2 & -std::size_t{step(base + length / 2)[1] <= second};
    }
    return base + (step(base)[1] <= second);
  }

  // The second coordinate ascends and the third descends.
  std::vector<Label> steps_;
};

}  // namespace mwrg
