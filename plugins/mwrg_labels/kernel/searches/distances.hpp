// Dijkstra's algorithm from the start, in one dimension, as if both players helped.
#pragma once

#include "request.hpp"
#include "support/level_queue.hpp"
#include "support/rows.hpp"

namespace mwrg {

struct Exit {
  Edge edge;
  Vertex head;
};

// Each vertex's edges. A play ends at a target, so a target has none.
inline Rows<Exit> exits_of(const Game& game) {
  return Rows<Exit>(game.vertex_count, [&](auto put) {
    for (Edge edge = 0; edge < game.edge_count; ++edge) {
      const Vertex tail = game.tails[edge];
      if (!game.is_target[tail]) put(tail, [&] { return Exit{edge, game.heads[edge]}; });
    }
  });
}

inline Rows<Edge> entrances_of(const Game& game) {
  return Rows<Edge>(game.vertex_count, [&](auto put) {
    for (Edge edge = 0; edge < game.edge_count; ++edge) {
      if (!game.is_target[game.tails[edge]]) put(game.heads[edge], [&] { return edge; });
    }
  });
}

template <class Number>
class Distances {
 public:
  Distances(const Request<Number>& request, const Rows<Exit>& exits, std::size_t axis)
      : game_(request.game), exits_(exits), weights_(game_.weights[axis]) {
    if (!request.start || weights_.terms.empty()) {
      distance_.assign(game_.vertex_count, Number{});
      order_.resize(game_.vertex_count);
      std::iota(order_.begin(), order_.end(), 0);
      return;
    }
    distance_.assign(game_.vertex_count, request.limits[axis] + Number{1});
    order_.reserve(game_.vertex_count);
    last_edge_.resize(game_.vertex_count);
    reach(*request.start, Number{}, none);
  }

  // Exact up to the radius of the last `extend`, and otherwise above that radius.
  const Number& operator[](Vertex vertex) const { return distance_[vertex]; }
  // The settled vertices, nearest first.
  const Array<Vertex>& order() const { return order_; }

  // Settles the vertices within `radius`, or only until one is a target.
  void extend(const Number& radius, bool until_target, Watch& watch) {
    while (!queue_.empty() && !(until_target && nearest_target_ != none)) {
      if (queue_.open(watch) > radius) break;
      queue_.drain([&](const Event& event) { settle(event); }, watch);
    }
  }

  Number to_target() const { return nearest_target_ == none ? Number{} : (*this)[nearest_target_]; }

  // What `other` sums to on a shortest path to a target, if player 1 alone can take that path.
  std::optional<Number> along_own_path(const Amounts& other) const {
    if (nearest_target_ == none) return std::nullopt;
    Number total{};
    for (Edge edge = last_edge_[nearest_target_]; edge != none;) {
      const Vertex tail = game_.tails[edge];
      if (game_.is_player2[tail]) return std::nullopt;
      total = total + other.at<Number>(edge);
      edge = last_edge_[tail];
    }
    return total;
  }

 private:
  struct Event {
    Number distance;
    Vertex vertex;
    const Number& key() const { return distance; }
  };

  void reach(Vertex vertex, const Number& distance, Edge edge) {
    distance_[vertex] = distance;
    last_edge_[vertex] = edge;
    queue_.push({distance, vertex});
    exits_.prefetch(vertex);
  }

  void settle(const Event& event) {
    if (event.distance != distance_[event.vertex]) return;
    order_.push_back(event.vertex);
    if (game_.is_target[event.vertex] && nearest_target_ == none) nearest_target_ = event.vertex;
    for (const auto [edge, head] : exits_[event.vertex]) {
      const Number further = event.distance + weights_.at<Number>(edge);
      if (further < distance_[head]) reach(head, further, edge);
    }
  }

  const Game& game_;
  const Rows<Exit>& exits_;
  const Amounts& weights_;
  Array<Number> distance_;
  Array<Vertex> order_;
  Array<Edge> last_edge_;
  Vertex nearest_target_ = none;
  LevelQueue<Number, Event> queue_;
};

}  // namespace mwrg
