// One vertex with two plain weights. Rows are staircases, so a round is a linear merge.
#pragma once

#include "vertex.hpp"

namespace packed {

class PairCheck {
 public:
  explicit PairCheck(Vertex& vertex) : at_(vertex) {}

  void run() {
    // The labels ascend lexicographically, so this makes them a staircase.
    for (std::size_t label = 1; label < at_.own.size; ++label)
      require(at_.own[label][1] < at_.own[label - 1][1]);
    if (at_.arena.is_target(at_.number)) {
      const Number zero[width] = {};
      return require_covered({zero, width});
    }
    if (at_.claim.ensures) require_supported();
    if (at_.edges.size == 0) return;
    if (!at_.arena.is_player2(at_.number)) {
      for (std::size_t edge = 0; edge < at_.edges.size; ++edge) require_covered(options(edge));
      return;
    }
    Steps common = options(0);
    for (std::size_t edge = 1; edge < at_.edges.size; ++edge)
      common = join(common, options(edge), joins_[edge % 2]);
    require_covered(common);
  }

 private:
  // Points of three numbers each. The first never falls, and the third is a rank.
  using Steps = Span<Number>;
  static constexpr std::size_t width = 3;

  static Steps steps(const Row& row) { return {row.numbers.data(), row.size * width}; }
  Steps options(std::size_t edge) const { return steps(at_.options[edge]); }

  // Player 1 needs an option within each label, and player 2 must have one on every edge.
  void require_supported() {
    const Steps labels = steps(at_.own);
    supporters_.assign(at_.own.size, 0);
    for (std::size_t edge = 0; edge < at_.edges.size; ++edge) {
      const Steps offered = options(edge);
      const Number* next = offered.begin();
      Index* supporters = supporters_.data();
      for (const Number* label = labels.begin(); label != labels.end(); label += width) {
        while (next != offered.end() && next[0] <= label[0]) next += width;
        if (next != offered.begin()) *supporters += supports(next - width, label);
        ++supporters;
      }
      at_.spend(at_.own.size);
    }
    const std::size_t needed = at_.arena.is_player2(at_.number) ? at_.edges.size : 1;
    for (const Index count : supporters_) require(count > 0 && count >= needed);
  }

  static bool supports(const Number* option, const Number* label) {
    const bool precedes = (option[0] < label[0]) | (option[1] < label[1]) | (option[2] < label[2]);
    return (option[1] <= label[1]) & precedes;
  }

  void require_covered(Steps points) {
    const Steps labels = steps(at_.own);
    const Number* next = labels.begin();
    Number least = infinite;
    for (const Number* point = points.begin(); point != points.end(); point += width) {
      for (; next != labels.end() && next[0] <= point[0]; next += width) least = next[1];
      require(least <= point[1] || at_.beyond(point));
    }
    at_.spend(at_.own.size);
  }

  // The least points that are at least one point of each side.
  Steps join(Steps left, Steps right, Numbers& joins) {
    if (joins.size() < left.size + right.size) joins.resize(left.size + right.size);
    Number* end = joins.data();
    Number on_left = infinite, on_right = infinite, least = infinite;
    const Number *one = left.begin(), *other = right.begin();
    while (one != left.end() || other != right.end()) {
      const bool is_left = other == right.end() || (one != left.end() && one[0] <= other[0]);
      const Number* step = is_left ? one : other;
      if (is_left) {
        on_left = std::min(on_left, step[1]);
        one += width;
      } else {
        on_right = std::min(on_right, step[1]);
        other += width;
      }
      if (std::max(on_left, on_right) >= least) continue;
      end[0] = step[0];
      end[1] = least = std::max(on_left, on_right);
      end += width;
    }
    at_.spend(left.size);
    return {joins.data(), static_cast<std::size_t>(end - joins.data())};
  }

  Vertex& at_;
  std::vector<Index> supporters_;
  Numbers joins_[2];
};

}  // namespace packed
