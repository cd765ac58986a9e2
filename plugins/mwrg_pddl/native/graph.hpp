// The explored part of a game with one dimension, and its exact values.
#pragma once

#include <queue>

#include "../../mwrg_engine/native/vertices.hpp"
#include "task.hpp"

namespace mwrg::planning {

constexpr Number kNone = -1;

inline Cost sum(Cost weight, Cost rest) { return rest > kNever - weight ? kNever : weight + rest; }

struct Graph {
  struct Edge {
    Cost weight;
    Vertex tail, head;
    Number next_out, next_in;
  };

  explicit Graph(const Vertices& vertices) : vertices(vertices) {}

  bool is_chance(Vertex vertex) const { return vertices.kinds[vertex] == Kind::chance; }

  void add(Vertex tail, Vertex head, Cost weight) {
    const auto number = static_cast<Number>(edges.size());
    edges.push_back({weight, tail, head, first_out[tail], first_in[head]});
    first_out[tail] = first_in[head] = number;
  }

  // Given the values of the vertices without edges, finds the others, and an edge that attains each.
  void solve(std::vector<Cost>& values, std::vector<Number>& best, const Task& task) const {
    using Entry = std::pair<Cost, Vertex>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    std::vector<Number> unknown(values.size());
    std::vector<Cost> worst(values.size());
    best.assign(values.size(), kNone);
    for (const Edge& edge : edges) {
      values[edge.tail] = kNever;
      ++unknown[edge.tail];
    }
    const auto tell_tails = [&](Vertex vertex) {
      for (Number e = first_in[vertex]; e != kNone; e = edges[e].next_in) {
        const Vertex tail = edges[e].tail;
        Cost cost = sum(edges[e].weight, values[vertex]);
        if (is_chance(tail)) {
          cost = worst[tail] = std::max(worst[tail], cost);
          if (--unknown[tail]) continue;
        }
        if (cost >= values[tail]) continue;
        values[tail] = cost;
        best[tail] = e;
        queue.emplace(cost, tail);
      }
      task.spend(32);
    };
    for (Vertex vertex = 0; vertex < static_cast<Vertex>(values.size()); ++vertex) {
      if (first_out[vertex] == kNone && values[vertex] != kNever) tell_tails(vertex);
    }
    while (!queue.empty()) {
      const auto [cost, vertex] = queue.top();
      queue.pop();
      if (cost == values[vertex]) tell_tails(vertex);
    }
  }

  const Vertices& vertices;
  std::vector<Edge> edges;
  std::vector<Number> first_out, first_in;
};

}  // namespace mwrg::planning
