// Each vertex's states, as a k-d tree on their costs that is split as far as searches need.
#pragma once

#include "nodes.hpp"

namespace packed {

class Boxes {
 public:
  Boxes(const Nodes& nodes, std::size_t vertex_count, Numbers costs,
        const std::vector<std::size_t>& ranking)
      : ranking_(ranking),
        size_(ranking.size()),
        costs_(std::move(costs)),
        members_(nodes.size()),
        roots_(vertex_count, none) {
    std::vector<Index> first(vertex_count + 2, 0);
    for (const Node& node : nodes) ++first[node.vertex + 2];
    std::partial_sum(first.begin(), first.end(), first.begin());
    for (Index place = 0; place < nodes.size(); ++place)
      members_[first[nodes[place].vertex + 1]++] = place;
    for (Index vertex = 0; vertex < vertex_count; ++vertex) {
      if (first[vertex] < first[vertex + 1]) roots_[vertex] = add(first[vertex], first[vertex + 1]);
    }
  }

  // `none` for a vertex without states.
  Index root(Index vertex) const { return roots_[vertex]; }

  // The next state whose cost passes a test, which all smaller costs must pass too; or `none`.
  // The boxes that are still to be searched are those of `stack` from `base` on.
  template <class Test>
  Index next(std::vector<Index>& stack, std::size_t base, Test admits) {
    while (stack.size() > base) {
      const Index box = stack.back();
      stack.pop_back();
      if (!admits(&corners_[box * size_])) continue;
      if (boxes_[box].end - boxes_[box].first == 1) return members_[boxes_[box].first];
      if (boxes_[box].lower == none) split(box);
      stack.insert(stack.end(), {boxes_[box].lower + 1, boxes_[box].lower});
    }
    return none;
  }

 private:
  struct Box {
    Index first, end;
    // The upper half follows it.
    Index lower;
  };

  Number cost(Index place, std::size_t axis) const { return costs_[place * size_ + axis]; }

  Index add(Index first, Index end) {
    for (std::size_t axis = 0; axis < size_; ++axis) {
      Number least = infinite;
      for (Index at = first; at < end; ++at) least = std::min(least, cost(members_[at], axis));
      corners_.push_back(least);
    }
    boxes_.push_back({first, end, none});
    return static_cast<Index>(boxes_.size() - 1);
  }

  void split(Index box) {
    const Index first = boxes_[box].first, end = boxes_[box].end,
                middle = first + (end - first) / 2;
    std::size_t widest = ranking_[0];
    Number width = 0;
    for (const std::size_t axis : ranking_) {
      for (Index at = first; at < end; ++at) {
        const Number reach = cost(members_[at], axis) - corners_[box * size_ + axis];
        if (reach > width) width = reach, widest = axis;
      }
    }
    std::stable_sort(
        members_.begin() + first, members_.begin() + end,
        [&](Index left, Index right) { return cost(left, widest) < cost(right, widest); });
    const Index lower = add(first, middle);
    add(middle, end);
    boxes_[box].lower = lower;
  }

  const std::vector<std::size_t>& ranking_;
  const std::size_t size_;
  const Numbers costs_;
  std::vector<Index> members_, roots_;
  std::vector<Box> boxes_;
  Numbers corners_;
};

}  // namespace packed
