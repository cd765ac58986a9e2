// The explored part of a game with one dimension, and its exact values.
#pragma once

#include <queue>

#include "task.hpp"

namespace mwrg::planning {

using Node = Number;
constexpr Number kNone = -1;

inline Cost sum(Cost weight, Cost rest) { return rest > kNever - weight ? kNever : weight + rest; }

struct Graph {
  struct Edge {
    Cost weight;
    Node tail, head;
    Number next_out, next_in;
  };

  void add_node(bool is_of_chance) {
    is_chance.push_back(is_of_chance);
    first_out.push_back(kNone);
    first_in.push_back(kNone);
  }

  void add(Node tail, Node head, Cost weight) {
    const auto number = static_cast<Number>(edges.size());
    edges.push_back({weight, tail, head, first_out[tail], first_in[head]});
    first_out[tail] = first_in[head] = number;
  }

  // Given the values of the nodes without edges, finds the others, and an edge that attains each.
  void solve(std::vector<Cost>& values, std::vector<Number>& best, const Task& task) const {
    using Entry = std::pair<Cost, Node>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    std::vector<Number> unknown(values.size());
    std::vector<Cost> worst(values.size());
    best.assign(values.size(), kNone);
    for (const Edge& edge : edges) {
      values[edge.tail] = kNever;
      ++unknown[edge.tail];
    }
    const auto tell_tails = [&](Node node) {
      for (Number e = first_in[node]; e != kNone; e = edges[e].next_in) {
        const Node tail = edges[e].tail;
        Cost cost = sum(edges[e].weight, values[node]);
        if (is_chance[tail]) {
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
    for (Node node = 0; node < static_cast<Node>(values.size()); ++node) {
      if (first_out[node] == kNone && values[node] != kNever) tell_tails(node);
    }
    while (!queue.empty()) {
      const auto [cost, node] = queue.top();
      queue.pop();
      if (cost == values[node]) tell_tails(node);
    }
  }

  std::vector<std::uint8_t> is_chance;
  std::vector<Edge> edges;
  std::vector<Number> first_out, first_in;
};

}  // namespace mwrg::planning
