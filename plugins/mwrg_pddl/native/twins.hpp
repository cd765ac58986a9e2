// Leaves out the actions on an object that an earlier one can stand in for: see symmetry.py.
#pragma once

#include "task.hpp"

namespace mwrg::planning {

class Twins {
 public:
  explicit Twins(Packed packed) {
    for (Number count = packed.next(); count > 0; --count) {
      first_.push_back(packed.next());
      facts_.add(packed.next_list());
    }
    while (packed.has_more()) arguments_.add(packed.next_list());
    is_redundant_.resize(first_.size());
  }

  void look_at(const Word* state, const Task& task) {
    const auto is_alike = [&](Number one, Number other) {
      return is_true(2 * one, state) == is_true(2 * other, state);
    };
    for (Number twin = 0; twin < facts_.size(); ++twin) {
      const auto facts = facts_[twin];
      const auto stands_in = [&](Number other) {
        return !is_redundant_[other] &&
               std::equal(facts.begin(), facts.end(), facts_[other].begin(), is_alike);
      };
      Number other = first_[twin];
      while (other < twin && !stands_in(other)) ++other;
      is_redundant_[twin] = other < twin;
      task.spend(facts.size() + other - first_[twin]);
    }
  }

  bool leaves_out(Number action) const {
    if (first_.empty()) return false;
    const auto twins = arguments_[action];
    return std::any_of(twins.begin(), twins.end(), [&](Number x) { return is_redundant_[x]; });
  }

 private:
  std::vector<Number> first_;
  Lists facts_, arguments_;
  std::vector<std::uint8_t> is_redundant_;
};

}  // namespace mwrg::planning
