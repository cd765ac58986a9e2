// The landmark-cut estimate. landmarks.py gives the same numbers, and explains them.
#pragma once

#include "relaxation.hpp"

namespace mwrg::planning {

class Landmarks {
 public:
  Landmarks(const Task& task, const std::vector<Number>& picks, Number most_cuts)
      : task(task),
        relaxed_(task, picks),
        most_cuts_(most_cuts),
        left_(relaxed_.free + 1),
        dearest_(relaxed_.needs.size()),
        is_in_zone_(relaxed_.goal + 1),
        is_cut_(left_.size()) {}

  Cost estimate(const Word* state, Number dimension) {
    task.spend(relaxed_.size());
    for (std::size_t i = 0; i < left_.size(); ++i) {
      left_[i] = relaxed_.costs[i * task.dimensions + dimension];
    }
    find_depths(state);
    Cost total = 0;
    const Cost& depth = depths_[relaxed_.goal];
    for (Number cuts = 0; cuts < most_cuts_ && depth && depth != kNever; ++cuts) {
      total += cut();
      task.spend(relaxed_.size() / 8);
    }
    return total + depth;
  }

  const Task& task;

 private:
  using Entry = std::pair<Cost, Number>;

  void find_depths(const Word* state) {
    depths_.assign(relaxed_.goal + 1, kNever);
    missing_ = relaxed_.need_counts;
    lower(relaxed_.start, 0);
    for (const Number literal : relaxed_.read) {
      if (is_true(literal, state)) lower(literal, 0);
    }
    settle([&](Number op, Number) { return --missing_[op] == 0; });
  }

  // Takes the least cost off the actions by which the goal's zone is entered, and returns it.
  Cost cut() {
    zone_.assign(1, relaxed_.goal);
    is_in_zone_[relaxed_.goal] = true;
    entering_.clear();
    for (std::size_t at = 0; at < zone_.size(); ++at) {
      for (const Number op : relaxed_.given_by[zone_[at]]) {
        if (missing_[op] || is_in_zone_[dearest_[op]]) continue;
        if (left_[relaxed_.action_of[op]]) {
          entering_.push_back(op);
        } else {
          is_in_zone_[dearest_[op]] = true;
          zone_.push_back(dearest_[op]);
        }
      }
    }
    Cost least = kNever;
    cut_.clear();
    for (const Number op : entering_) {
      const Number action = relaxed_.action_of[op];
      if (is_in_zone_[dearest_[op]] || std::exchange(is_cut_[action], true)) continue;
      cut_.push_back(action);
      least = std::min(least, left_[action]);
    }
    for (const Number claim : zone_) is_in_zone_[claim] = false;
    for (const Number action : cut_) {
      is_cut_[action] = false;
      left_[action] -= least;
      for (const Number op : relaxed_.operators_of[action]) {
        if (!missing_[op]) apply(op);
      }
    }
    settle([&](Number op, Number claim) { return dearest_[op] == claim && !missing_[op]; });
    return least;
  }

  // Takes claims in order of depth, and applies the operators that are due after each.
  template <typename Test>
  void settle(Test is_due) {
    while (!queue_.empty()) {
      std::pop_heap(queue_.begin(), queue_.end(), IsLater());
      const auto [depth, claim] = queue_.back();
      queue_.pop_back();
      if (depth != depths_[claim]) continue;
      for (const Number op : relaxed_.needed_by[claim]) {
        if (is_due(op, claim)) apply(op);
      }
    }
  }

  void apply(Number op) {
    Cost deepest = -1;
    for (const Number claim : relaxed_.needs[op]) {
      if (depths_[claim] < deepest) continue;
      deepest = depths_[claim];
      dearest_[op] = claim;
    }
    deepest += left_[relaxed_.action_of[op]];
    for (const Number claim : relaxed_.gives[op]) lower(claim, deepest);
  }

  void lower(Number claim, Cost depth) {
    if (depth >= depths_[claim]) return;
    depths_[claim] = depth;
    queue_.emplace_back(depth, claim);
    std::push_heap(queue_.begin(), queue_.end(), IsLater());
  }

  struct IsLater {
    bool operator()(const Entry& one, const Entry& other) const { return one.first > other.first; }
  };

  const Relaxation relaxed_;
  const Number most_cuts_;
  std::vector<Cost> left_, depths_;
  std::vector<Number> dearest_, missing_, zone_, entering_, cut_;
  std::vector<std::uint8_t> is_in_zone_, is_cut_;
  std::vector<Entry> queue_;
};

}  // namespace mwrg::planning
