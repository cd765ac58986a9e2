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

// Up to this many, comparing all pairs is faster than sorting.
inline constexpr std::size_t few_edges = 8;

// The worst allowed edge decides what is to come, so a best set allows all the edges up to some
// need. Returns the least sum of such a need and the penalties of the edges that need more.
template <class Number>
Number least_penalty(std::vector<Choice<Number>>& choices) {
  const auto blocking_above = [&](const Number& threshold) {
    Number total = threshold;
    for (const auto& [need, penalty] : choices) total = total + penalty * (need > threshold);
    return total;
  };
  if (choices.size() <= few_edges) {
    Number least = blocking_above(choices[0].need);
    for (std::size_t place = 1; place < choices.size(); ++place)
      least = std::min(least, blocking_above(choices[place].need));
    return least;
  }
  std::sort(choices.begin(), choices.end(),
            [](const auto& left, const auto& right) { return left.need > right.need; });
  Number least = choices[0].need, blocked{};
  for (const Choice<Number>& choice : choices) {
    least = std::min(least, choice.need + blocked);
    blocked = blocked + choice.penalty;
  }
  return least;
}

}  // namespace mwrg
