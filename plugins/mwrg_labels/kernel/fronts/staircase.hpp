// The front for three dimensions: the labels whose second and third coordinates are minimal.
//
// Every front has this interface. The first coordinate never decides dominance, and a label that
// is joined has a first coordinate at least as great as any in the front.
#pragma once

#include <limits>

#include "fronts/estimate.hpp"
#include "support/array.hpp"

namespace mwrg {

template <class AnyLabel>
class Staircase {
 public:
  using Label = AnyLabel;
  using Point = PointOf<Label>;

  struct Step {
    NumberOf<Point> second;
    NumberOf<Point> third;
  };

  // Goes down the stairs. `third` is the least of the steps that it has passed.
  struct Walk {
    static constexpr auto nowhere = std::numeric_limits<NumberOf<Point>>::max();

    NumberOf<Point> next_second() const { return next == end ? nowhere : next->second; }
    void go_to(NumberOf<Point> second) {
      while (next != end && next->second <= second) third = next++->third;
    }

    const Step* next;
    const Step* end;
    NumberOf<Point> third;
  };

  Staircase(std::size_t /*dimensions*/, bool /*vector_instructions*/) {}

  std::size_t size() const { return steps_.size(); }
  [[gnu::always_inline]] void prefetch() const { prefetch_end(steps_); }

  void clear() {
    steps_.clear();
    if constexpr (!is_plain) labels_.clear();
  }

  bool covers(const Point& point) const { return covers(point, steps_up_to(point[1])); }

  // Adds the label unless it is covered, and says whether it did.
  bool add(const Label& label) {
    const Point& point = point_of(label);
    std::size_t first = steps_up_to(point[1]);
    if (covers(point, first)) return false;
    std::size_t last = first;
    if (first > 0 && steps_[first - 1].second == point[1]) --first;
    while (last < steps_.size() && steps_[last].third >= point[2]) ++last;
    replace(steps_, first, last, Step{point[1], point[2]});
    if constexpr (!is_plain) replace(labels_, first, last, label);
    return true;
  }

  // For a label that is known not to be covered.
  void insert(const Label& label) { add(label); }

  // Visits joins of `label` with the front's labels, among them all the minimal ones.
  template <class Visit>
  void for_each_join(const Label& label, Visit visit) const {
    const std::size_t count = steps_up_to(point_of(label)[1]);
    for (std::size_t place = count > 0 ? count - 1 : 0; place < steps_.size(); ++place) {
      visit(join(label, label_at(place)));
      if (steps_[place].third <= point_of(label)[2]) break;
    }
  }

  // `above` is the third coordinate before the first step.
  Walk walk_from(NumberOf<Point> second, NumberOf<Point> above) const {
    const Step* next = steps_.data() + steps_up_to(second);
    return {next, steps_.data() + steps_.size(), next == steps_.data() ? above : next[-1].third};
  }

 private:
  struct Nothing {};
  static constexpr bool is_plain = std::is_same_v<Label, Point>;

  template <class Value>
  static void replace(std::vector<Value>& list, std::size_t first, std::size_t last,
                      const Value& value) {
    if (first == last) {
      list.insert(list.begin() + first, value);
    } else {
      list[first] = value;
      list.erase(list.begin() + first + 1, list.begin() + last);
    }
  }

  Label label_at(std::size_t place) const {
    if constexpr (is_plain) {
      return {0, steps_[place].second, steps_[place].third};
    } else {
      return labels_[place];
    }
  }

  bool covers(const Point& point, std::size_t steps_before) const {
    return steps_before > 0 && steps_[steps_before - 1].third <= point[2];
  }

  // A binary search without branches, whose outcomes no processor could guess.
  std::size_t steps_up_to(NumberOf<Point> second) const {
    if (steps_.empty()) return 0;
    std::size_t base = 0;
    for (std::size_t length = steps_.size(); length > 1; length -= length / 2) {
      base += length / 2 & -std::size_t{steps_[base + length / 2].second <= second};
    }
    return base + (steps_[base].second <= second);
  }

  // The second coordinate ascends and the third descends.
  std::vector<Step> steps_;
  // Kept apart, so that a search reads few cache lines.
  [[no_unique_address]] std::conditional_t<is_plain, Nothing, std::vector<Label>> labels_;
};

}  // namespace mwrg
