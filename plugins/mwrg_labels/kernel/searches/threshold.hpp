// The best set of edges for a multi-strategy to allow, found without trying subsets.
#pragma once

#include <algorithm>
#include <vector>

namespace mwrg {

template <class Number>
struct Choice {
  // The penalty that is still to come after the edge.
  Number need;
  // The penalty for blocking it.
  Number penalty;
};

template <class Number>
struct Threshold {
  Number need;
  // The sum of the penalties of the edges that need more.
  Number blocked;
};

// The worst allowed edge decides what is to come, so a best set allows all the edges up to some
// need. Returns the threshold whose need and blocked penalties have the least sum.
template <class Number>
Threshold<Number> best_threshold(std::vector<Choice<Number>>& choices) {
  std::sort(choices.begin(), choices.end(),
            [](const auto& left, const auto& right) { return left.need > right.need; });
  Threshold<Number> best{choices.front().need, Number{}};
  Number blocked{};
  for (const Choice<Number>& choice : choices) {
    if (choice.need + blocked < best.need + best.blocked) best = {choice.need, blocked};
    blocked = blocked + choice.penalty;
  }
  return best;
}

}  // namespace mwrg
