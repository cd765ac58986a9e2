// Checks a strategy's graph: its moves are legal, and no play goes on for ever.
#pragma once

#include "arena.hpp"

namespace packed {

// The moves of a state are those from `first[state]` up to `first[state + 1]`.
struct Graph {
  Span<Number> vertices, first, edges, next;
};

class GraphCheck {
 public:
  GraphCheck(const Arena& arena, const Graph& graph)
      : arena_(arena), graph_(graph), count_(graph.vertices.size), taken_(graph.edges.size) {
    require(graph.first.size == count_ + 1 && graph.next.size == graph.edges.size);
    require(graph.first[0] == 0 && std::is_sorted(graph.first.begin(), graph.first.end()));
    require(static_cast<std::size_t>(graph.first[count_]) == graph.edges.size);
  }

  // The worst cost from each state.
  Numbers run() {
    blocked_.resize(count_);
    for (std::size_t state = 0; state < count_; ++state) require_legal(state);
    // A state is finished once all that it moves to are. Those on a cycle never are.
    std::vector<std::size_t> entries(count_, 0), order;
    for (const Number next : graph_.next) ++entries[next];
    for (std::size_t state = 0; state < count_; ++state) {
      if (entries[state] == 0) order.push_back(state);
    }
    for (std::size_t at = 0; at < order.size(); ++at) {
      for (Number move = graph_.first[order[at]]; move < graph_.first[order[at] + 1]; ++move) {
        if (--entries[graph_.next[move]] == 0) order.push_back(graph_.next[move]);
      }
    }
    require(order.size() == count_);
    Numbers worst(count_ * arena_.dimensions, 0);
    std::for_each(order.rbegin(), order.rend(), [&](std::size_t state) { finish(state, worst); });
    return worst;
  }

 private:
  // A state's moves must ascend by edge, which also shows that none is listed twice.
  void require_legal(std::size_t state) {
    const Index vertex = arena_.vertex(graph_.vertices[state]);
    const Span<Arena::Edge> edges = arena_.edges(vertex);
    const Number first = graph_.first[state], end = graph_.first[state + 1];
    const auto moves = static_cast<std::size_t>(end - first);
    require(moves > 0 || arena_.is_target(vertex));
    require(arena_.is_player2(vertex) ? moves == edges.size : moves <= 1 || arena_.is_permissive);
    blocked_[state] = arena_.all_blocked(vertex);
    const Arena::Edge* edge = edges.begin();
    for (Number move = first; move < end; ++move, ++edge) {
      const Number number = graph_.edges[move], next = graph_.next[move];
      edge = std::partition_point(edge, edges.end(), [&](auto& e) { return e.number < number; });
      require(edge != edges.end() && edge->number == number);
      require(0 <= next && static_cast<std::size_t>(next) < count_);
      require(graph_.vertices[next] == edge->head);
      blocked_[state] -= arena_.penalty(*edge);
      taken_[move] = edge;
    }
  }

  void finish(std::size_t state, Numbers& all) {
    const std::size_t size = arena_.dimensions;
    Number* worst = &all[state * size];
    for (Number move = graph_.first[state]; move < graph_.first[state + 1]; ++move) {
      const Number* weight = arena_.weight(*taken_[move]);
      cost_.assign(weight, weight + size);
      cost_[arena_.penalty_axis] += blocked_[state];
      for (std::size_t axis = 0; axis < size; ++axis) {
        cost_[axis] = narrow(cost_[axis] + all[graph_.next[move] * size + axis]);
        if (!arena_.is_total) worst[axis] = std::max(worst[axis], cost_[axis]);
      }
      if (arena_.is_total && precedes(worst, cost_.data(), size))
        std::copy(cost_.begin(), cost_.end(), worst);
    }
  }

  const Arena& arena_;
  const Graph& graph_;
  const std::size_t count_;
  std::vector<const Arena::Edge*> taken_;
  Numbers blocked_, cost_;
};

}  // namespace packed
