// How much more a multi-strategy can allow in each state. `headroom.py` is its twin.
#pragma once

#include <queue>

#include "nodes.hpp"

namespace packed {

struct Goal {
  Numbers point;
  // The axes, by priority.
  std::vector<std::size_t> ranking;
  bool is_lexicographic;
};

// The worst costs before each state and after it. The latter include its own penalty.
class Headroom {
 public:
  Headroom(const Arena& arena, const Nodes& nodes, const Goal& goal)
      : arena_(arena),
        goal_(goal),
        size_(arena.dimensions),
        axis_(arena.penalty_axis),
        before_(nodes.size() * size_, 0),
        after_(before_),
        blocked_(nodes.size()),
        limit_(goal.point),
        cost_(size_),
        sum_(size_) {
    for (Index place = 0; place < nodes.size(); ++place) update(place, nodes[place]);
    for (auto place = static_cast<Index>(nodes.size()); place-- > 0;) {
      std::copy_n(before(place), size_, cost_.begin());
      cost_[axis_] += blocked_[place];
      for (const Move& move : nodes[place].moves)
        worsen(&before_[move.next * size_], *move.edge, cost_.data());
    }
    const Number* value = after(static_cast<Index>(nodes.size() - 1));
    if (goal.is_lexicographic && !arena.is_total) {
      // Here one dimension's worst sum decides how large the next may be, on whichever play.
      find_penalties_elsewhere(nodes);
      reached_.assign(value, value + size_);
      reached_[axis_] = 0;
    } else if (!goal.is_lexicographic && !at_most(value, limit_.data(), size_)) {
      limit_.assign(value, value + size_);  // Under any other order, what raises no sum is safe.
    }
  }

  const Number* after(Index place) const { return &after_[place * size_]; }
  const Numbers& all_after() const { return after_; }

  // Brings `after` up to date for a state whose successors' entries are.
  void update(Index place, const Node& node) {
    Number* cost = &after_[place * size_];
    Number blocked = arena_.all_blocked(node.vertex);
    std::fill_n(cost, size_, 0);
    for (const Move& move : node.moves) {
      worsen(cost, *move.edge, after(move.next));
      blocked -= arena_.penalty(*move.edge);
    }
    blocked_[place] = node.moves.empty() ? 0 : blocked;
    cost[axis_] = narrow(cost[axis_] + blocked_[place]);
  }

  // Whether the point holds if `edge` is allowed and leads to a state that costs `rest`.
  bool admits(Index place, const Arena::Edge& edge, const Number* rest) {
    find_cost_with(place, edge, rest);
    for (std::size_t axis = 0; axis < size_; ++axis) cost_[axis] += before(place)[axis];
    if (!reached_.empty()) {
      for (std::size_t axis = 0; axis < size_; ++axis)
        cost_[axis] = std::max(cost_[axis], reached_[axis]);
      cost_[axis_] = std::max(cost_[axis_], elsewhere_[place]);
    }
    if (!goal_.is_lexicographic) return at_most(cost_.data(), limit_.data(), size_);
    for (const std::size_t axis : goal_.ranking) {
      if (cost_[axis] != limit_[axis]) return cost_[axis] < limit_[axis];
    }
    return true;
  }

  void allow(Index place, const Move& move) {
    find_cost_with(place, *move.edge, after(move.next));
    blocked_[place] -= arena_.penalty(*move.edge);
    for (std::size_t axis = 0; axis < size_; ++axis) {
      after_[place * size_ + axis] = narrow(cost_[axis]);
      if (!reached_.empty())
        reached_[axis] = std::max(reached_[axis], before(place)[axis] + cost_[axis]);
    }
  }

 private:
  const Number* before(Index place) const { return &before_[place * size_]; }

  // Raises `worst` to take in the edge's weight plus `cost`.
  void worsen(Number* worst, const Arena::Edge& edge, const Number* cost) {
    for (std::size_t axis = 0; axis < size_; ++axis) {
      sum_[axis] = narrow(cost[axis] + arena_.weight(edge)[axis]);
      if (!arena_.is_total) worst[axis] = std::max(worst[axis], sum_[axis]);
    }
    if (arena_.is_total && precedes(worst, sum_.data(), size_))
      std::copy(sum_.begin(), sum_.end(), worst);
  }

  void find_cost_with(Index place, const Arena::Edge& edge, const Number* rest) {
    std::copy_n(after(place), size_, cost_.begin());
    cost_[axis_] -= blocked_[place];
    worsen(cost_.data(), edge, rest);
    cost_[axis_] += blocked_[place] - arena_.penalty(edge);
  }

  // For each state, the worst penalty of the plays that miss it. Places fall along a play, so such
  // a play has a move that leaps over the state's place, or it ends above it.
  void find_penalties_elsewhere(const Nodes& nodes) {
    elsewhere_.resize(nodes.size());
    std::priority_queue<std::pair<Number, Number>> leaps;
    leaps.push({0, -1});
    for (auto place = static_cast<Index>(nodes.size()); place-- > 0;) {
      while (leaps.top().second >= Number{place}) leaps.pop();
      elsewhere_[place] = leaps.top().first;
      const Number paid = before(place)[axis_] + blocked_[place];
      for (const Move& move : nodes[place].moves)
        leaps.push({paid + after(move.next)[axis_], move.next});
      if (nodes[place].moves.empty()) leaps.push({paid, -1});
    }
  }

  const Arena& arena_;
  const Goal& goal_;
  const std::size_t size_, axis_;
  Numbers before_, after_, blocked_, limit_, elsewhere_, reached_, cost_, sum_;
};

}  // namespace packed
