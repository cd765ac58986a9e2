// The cheapest way from the start to each vertex, dimension by dimension, as if both players
// helped. Added to a label, it bounds from below every point that the label can lead to.
#pragma once

#include <deque>

#include "request.hpp"
#include "support/helper.hpp"
#include "support/level_queue.hpp"
#include "support/rows.hpp"

namespace mwrg {

template <class Number>
struct Potential {
  // One more than the dimension's limit where the vertex cannot be reached within it.
  Array<Number> distance;
  // The vertices that can, nearest first.
  Array<Vertex> order;
};

template <class Number>
Potential<Number> flat_potential(Vertex vertex_count) {
  Potential<Number> potential{Array<Number>(vertex_count, Number{}), Array<Vertex>(vertex_count)};
  std::iota(potential.order.begin(), potential.order.end(), 0);
  return potential;
}

// Dijkstra's algorithm.
template <class Number>
Potential<Number> potential_of(const Request<Number>& request, const Rows<Edge>& outgoing,
                               std::size_t axis, Watch& watch) {
  struct Event {
    Number distance;
    Vertex vertex;
    const Number& key() const { return distance; }
  };
  const Game& game = request.game;
  const Amounts& weights = game.weights[axis];
  if (weights.terms.empty()) return flat_potential<Number>(game.vertex_count);

  Array<Number> distance(game.vertex_count, request.limits[axis] + Number{1});
  Array<Vertex> order;
  order.reserve(game.vertex_count);
  LevelQueue<Number, Event> queue;
  distance[*request.start] = Number{};
  queue.push({Number{}, *request.start});
  const auto settle = [&](const Event& event) {
    if (event.distance != distance[event.vertex]) return;
    order.push_back(event.vertex);
    if (game.is_target[event.vertex]) return;
    for (const Edge edge : outgoing[event.vertex]) {
      const Vertex head = game.heads[edge];
      const Number further = event.distance + weights.at<Number>(edge);
      if (further < distance[head]) queue.push({distance[head] = further, head});
    }
  };
  while (!queue.empty()) {
    queue.open(watch);
    queue.drain(settle, watch);
  }
  return {std::move(distance), std::move(order)};
}

// One for each dimension.
template <class Number>
std::vector<Potential<Number>> potentials_of(const Request<Number>& request, Watch& watch) {
  // Below this many edges, starting a thread takes longer than the work that it saves.
  constexpr Edge edges_for_threads = 1 << 13;
  const Game& game = request.game;
  const std::size_t dimensions = game.weights.size();
  if (!request.start) return std::vector(dimensions, flat_potential<Number>(game.vertex_count));

  const Rows<Edge> outgoing(
      game.vertex_count, game.edge_count, [&](Edge edge) { return game.tails[edge]; },
      [](Edge edge) { return edge; });
  std::vector<Potential<Number>> potentials(dimensions);
  std::atomic<std::size_t> next_axis = 0;
  const auto work = [&](Watch& own_watch) {
    for (std::size_t axis; (axis = next_axis++) < dimensions;) {
      potentials[axis] = potential_of(request, outgoing, axis, own_watch);
    }
  };
  const std::size_t threads = game.edge_count < edges_for_threads ? 1 : request.threads;
  std::deque<Helper> helpers(std::min(threads, dimensions) - 1);
  for (Helper& helper : helpers) helper.start(work);
  work(watch);
  for (Helper& helper : helpers) helper.wait();
  return potentials;
}

}  // namespace mwrg
