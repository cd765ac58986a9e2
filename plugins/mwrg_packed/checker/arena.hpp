// The checker's own copy of the game, with each vertex's edges side by side.
#pragma once

#include <numeric>
#include <optional>

#include "numbers.hpp"

namespace packed {

template <class Value>
struct Span {
  const Value* data;
  std::size_t size;
  const Value* begin() const { return data; }
  const Value* end() const { return data + size; }
  const Value& operator[](std::size_t at) const { return data[at]; }
};

struct Columns {
  Span<std::int32_t> tails, heads;
  // One for each axis. On the penalty's axis, it holds what blocking each edge costs.
  std::vector<Span<Number>> axes;
  std::optional<std::size_t> penalty_axis;
  std::string_view player2, targets;
};

class Arena {
 public:
  struct Edge {
    Index number;
    Index head;
  };

  // Under a `total` order, plays compare lexicographically. Otherwise they do in each axis.
  Arena(const Columns& game, bool total)
      : dimensions(game.axes.size()),
        vertex_count(game.targets.size()),
        is_total(total),
        is_permissive(game.penalty_axis.has_value()),
        penalty_axis(game.penalty_axis.value_or(0)),
        player2_(game.player2.begin(), game.player2.end()),
        targets_(game.targets.begin(), game.targets.end()),
        first_(vertex_count + 2, 0) {
    const std::size_t count = game.tails.size;
    require(game.player2.size() == vertex_count && game.heads.size == count);
    require(count + vertex_count < Index{1} << 31 && penalty_axis < dimensions);
    require(total || (dimensions > 1 && (!is_permissive || penalty_axis == dimensions - 1)));
    for (const Span<Number>& column : game.axes) require(column.size == count);
    for (const std::int32_t tail : game.tails) ++first_[vertex(tail) + 2];
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    edges_.resize(count);
    weights_.resize(count * dimensions);
    penalties_.resize(is_permissive ? count : 0);
    all_blocked_.resize(is_permissive ? vertex_count : 0);
    for (Index edge = 0; edge < count; ++edge) {
      const Index tail = vertex(game.tails[edge]), place = first_[tail + 1]++;
      edges_[place] = {edge, vertex(game.heads[edge])};
      Number* weight = &weights_[place * dimensions];
      for (std::size_t axis = 0; axis < dimensions; ++axis)
        weight[axis] = narrow(game.axes[axis][edge]);
      if (!is_permissive) continue;
      std::swap(penalties_[place], weight[penalty_axis]);
      all_blocked_[tail] = narrow(all_blocked_[tail] + penalties_[place]);
    }
  }

  Index vertex(Number number) const {
    require(0 <= number && static_cast<std::size_t>(number) < vertex_count);
    return static_cast<Index>(number);
  }

  bool is_target(Index vertex) const { return targets_[vertex]; }
  bool is_player2(Index vertex) const { return player2_[vertex]; }
  bool may_block(Index vertex) const { return is_permissive && !is_player2(vertex); }

  // In the game's order. A play ends at a target, so a target has none.
  Span<Edge> edges(Index vertex) const {
    const std::size_t count = is_target(vertex) ? 0 : first_[vertex + 1] - first_[vertex];
    return {edges_.data() + first_[vertex], count};
  }
  // It is 0 on the penalty's axis.
  const Number* weight(const Edge& edge) const { return &weights_[place(edge) * dimensions]; }
  Number penalty(const Edge& edge) const { return is_permissive ? penalties_[place(edge)] : 0; }
  // The sum of the penalties of the vertex's edges.
  Number all_blocked(Index vertex) const { return is_permissive ? all_blocked_[vertex] : 0; }

  bool is_free(const Edge& edge) const {
    return std::all_of(weight(edge), weight(edge) + dimensions, [](Number x) { return x == 0; });
  }

  const std::size_t dimensions;
  const std::size_t vertex_count;
  const bool is_total;
  const bool is_permissive;
  const std::size_t penalty_axis;

 private:
  std::size_t place(const Edge& edge) const { return &edge - edges_.data(); }

  std::vector<char> player2_, targets_;
  std::vector<Index> first_;
  std::vector<Edge> edges_;
  Numbers weights_, penalties_, all_blocked_;
};

}  // namespace packed
