// One vertex under a total order, where a row has one label at most.
#pragma once

#include "vertex.hpp"

namespace packed {

class TotalCheck {
 public:
  explicit TotalCheck(Vertex& vertex) : at_(vertex), size_(vertex.dimensions) {}

  void run() {
    require(at_.own.size <= 1);
    const Number* label = at_.own.size > 0 ? at_.own[0] : nullptr;
    if (label && at_.claim.ensures) require(round(label) && !precedes(label, least_.data(), size_));
    if (round(nullptr))
      require((label && !precedes(least_.data(), label, size_)) || at_.beyond(least_.data()));
  }

 private:
  // Whether the options, or those that precede `label`, make a point. `least_` is the least.
  bool round(const Number* label) {
    const Arena& arena = at_.arena;
    least_.assign(size_, 0);
    if (arena.is_target(at_.number)) return true;
    usable_.clear();
    for (std::size_t edge = 0; edge < at_.edges.size; ++edge) {
      const Row& row = at_.options[edge];
      require(row.size <= 1);
      if (row.size > 0 && (!label || precedes(row[0], label, size_ + 1)))
        usable_.emplace_back(row[0], arena.penalty(at_.edges[edge]));
    }
    if (usable_.empty()) return false;
    std::sort(usable_.begin(), usable_.end(), [&](const auto& left, const auto& right) {
      return precedes(left.first, right.first, size_);
    });
    if (arena.is_player2(at_.number)) {
      least_.assign(usable_.back().first, usable_.back().first + size_);
      return usable_.size() == at_.edges.size;
    }
    // Player 1 allows the edges up to some option. Without penalties, the first alone is best.
    least_.assign(size_, infinite);
    Number blocked = arena.all_blocked(at_.number);
    for (const auto& [option, penalty] : usable_) {
      cost_.assign(option, option + size_);
      cost_[arena.penalty_axis] += blocked -= penalty;
      if (cost_ < least_) least_ = cost_;
    }
    return true;
  }

  Vertex& at_;
  const std::size_t size_;
  std::vector<std::pair<const Number*, Number>> usable_;
  Numbers least_, cost_;
};

}  // namespace packed
