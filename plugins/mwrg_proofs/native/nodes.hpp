// A strategy while it is being made: distinct states, each after those that it moves to.
#pragma once

#include <functional>
#include <limits>

#include "arena.hpp"

namespace packed {

inline constexpr Index none = std::numeric_limits<Index>::max();

using Poll = std::function<void()>;

struct Move {
  const Arena::Edge* edge;
  Index next;
  bool operator==(const Move& other) const { return edge == other.edge && next == other.next; }
  bool operator<(const Move& other) const { return edge < other.edge; }
};

struct Node {
  Index vertex;
  // In ascending order.
  std::vector<Move> moves;
};

using Nodes = std::vector<Node>;

// Collects nodes, and gives equal ones one place.
class Merger {
 public:
  Index add(Node node) {
    if (2 * nodes.size() >= slots_.size()) {
      slots_.assign(std::max<std::size_t>(64, 2 * slots_.size()), none);
      for (Index place = 0; place < nodes.size(); ++place) slot_for(nodes[place]) = place;
    }
    Index& slot = slot_for(node);
    if (slot == none) {
      slot = static_cast<Index>(nodes.size());
      nodes.push_back(std::move(node));
    }
    return slot;
  }

  Nodes nodes;

 private:
  Index& slot_for(const Node& node) {
    constexpr std::uint64_t odd = 0x9e3779b97f4a7c15;
    std::uint64_t hash = node.vertex * odd;
    for (const Move& move : node.moves) hash = ((hash + move.edge->number) * odd + move.next) * odd;
    for (hash >>= 32;; ++hash) {
      Index& slot = slots_[hash & (slots_.size() - 1)];
      if (slot == none || (nodes[slot].vertex == node.vertex && nodes[slot].moves == node.moves))
        return slot;
    }
  }

  std::vector<Index> slots_;
};

// The distinct ones among some nodes. In `order`, each comes after those that it moves to.
inline Nodes merged(Nodes nodes, const std::vector<Index>& order) {
  Merger merger;
  std::vector<Index> places(nodes.size(), none);
  for (const Index old : order) {
    for (Move& move : nodes[old].moves) move.next = places[move.next];
    places[old] = merger.add(std::move(nodes[old]));
  }
  return std::move(merger.nodes);
}

// The columns of a graph. Its states are numbered breadth first from the last node.
struct Numbered {
  explicit Numbered(const Nodes& nodes) {
    std::vector<Index> numbers(nodes.size(), none), queue{static_cast<Index>(nodes.size() - 1)};
    numbers.back() = 0;
    for (std::size_t at = 0; at < queue.size(); ++at) {
      const Node& node = nodes[queue[at]];
      vertices.push_back(node.vertex);
      for (const Move& move : node.moves) {
        if (numbers[move.next] == none) {
          numbers[move.next] = static_cast<Index>(queue.size());
          queue.push_back(move.next);
        }
        edges.push_back(move.edge->number);
        next.push_back(numbers[move.next]);
      }
      first.push_back(static_cast<Number>(edges.size()));
    }
  }

  Numbers vertices, first{0}, edges, next;
};

}  // namespace packed
