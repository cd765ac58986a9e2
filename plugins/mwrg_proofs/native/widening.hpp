// Makes a multi-strategy allow every further move that costs nothing. `widening.py` is its twin,
// and explains it.
#pragma once

#include "boxes.hpp"
#include "headroom.hpp"

namespace packed {

class Sweep {
 public:
  Sweep(const Arena& arena, Nodes& nodes, const Goal& goal, const Poll& poll)
      : arena_(arena),
        nodes_(nodes),
        headroom_(arena, nodes, goal),
        boxes_(nodes, arena.vertex_count, headroom_.all_after(), goal.ranking),
        status_(nodes.size(), unseen),
        heights_(nodes.size(), 1),
        leads_to_(nodes.size()),
        parents_(nodes.size(), none) {
    std::iota(leads_to_.begin(), leads_to_.end(), 0);
    const auto start = static_cast<Index>(nodes.size() - 1);
    for (Index place = 0; place <= start; ++place) {
      for (const Move& move : nodes[place].moves)
        heights_[place] = std::max(heights_[place], 1 + heights_[move.next]);
      if (place < start && nodes[place].moves.empty()) finish(place);
    }
    open(start, heights_[start]);
    for (std::size_t steps = 1; !frames_.empty(); ++steps) {
      if (steps % 256 == 0) poll();
      if (const Index needed = advance(frames_.back()); needed != none) {
        open(needed, frames_.back().lowest);
      } else {
        finish(frames_.back().place);
        frames_.pop_back();
      }
    }
  }

  // A finished state leads to earlier ones only.
  std::vector<Index> finished;
  bool has_widened = false;

 private:
  enum Status : char { unseen, is_open, is_finished };

  // How far the widening of an open state has got.
  struct Frame {
    Index place;
    // The least height of an open state.
    Index lowest;
    // Where its boxes start in `searched_`.
    std::size_t base;
    // The edge that is being tried, once its own moves are finished, and the state to try it with.
    const Arena::Edge* edge = nullptr;
    Index candidate = none;
    std::size_t move = 0;
  };

  void open(Index place, Index lowest) {
    status_[place] = is_open;
    frames_.push_back({place, std::min(lowest, heights_[place]), searched_.size()});
  }

  void finish(Index place) {
    status_[place] = is_finished;
    finished.push_back(place);
  }

  // Widens a state, up to the next state that has to be finished first. `none` when it is done.
  Index advance(Frame& frame) {
    Node& node = nodes_[frame.place];
    const Span<Arena::Edge> edges = arena_.edges(node.vertex);
    if (!frame.edge) {
      for (; frame.move < node.moves.size(); ++frame.move) {
        if (status_[node.moves[frame.move].next] != is_finished) return node.moves[frame.move].next;
      }
      headroom_.update(frame.place, node);
      if (!arena_.may_block(node.vertex)) return none;
      frame.edge = edges.begin();
    }
    for (; frame.edge != edges.end(); ++frame.edge) {
      const auto admits = [&](const Number* rest) {
        return headroom_.admits(frame.place, *frame.edge, rest);
      };
      const auto spot = std::lower_bound(node.moves.begin(), node.moves.end(), Move{frame.edge, 0});
      if (spot != node.moves.end() && spot->edge == frame.edge) continue;
      if (boxes_.root(frame.edge->head) == none) continue;
      if (frame.candidate == none) searched_.push_back(boxes_.root(frame.edge->head));
      for (;; frame.candidate = none) {
        if (frame.candidate == none) frame.candidate = boxes_.next(searched_, frame.base, admits);
        if (frame.candidate == none) break;
        if (status_[frame.candidate] != is_finished) {
          if (leads_back(frame.candidate, frame.lowest)) continue;
          return frame.candidate;
        }
        if (!admits(headroom_.after(frame.candidate))) continue;
        headroom_.allow(frame.place, *node.moves.insert(spot, {frame.edge, frame.candidate}));
        has_widened = true;
        break;
      }
      frame.candidate = none;
      searched_.resize(frame.base);
    }
    return none;
  }

  // Whether `source` leads to an open state, so that an edge to it could close a cycle.
  bool leads_back(Index source, Index lowest) {
    for (const Index place : queue_) parents_[place] = none;
    queue_.assign(1, parents_[source] = source);
    for (std::size_t at = 0; at < queue_.size(); ++at) {
      Index place = queue_[at];
      const Index reached = status_[place] == is_open ? place : leads_to_[place];
      if (status_[reached] == is_open) {
        while (place != source) leads_to_[place = parents_[place]] = reached;
        return true;
      }
      for (const auto [edge, next] : nodes_[place].moves) {
        // Heights fall along the moves of unfinished states.
        if (status_[next] == is_finished || heights_[next] < lowest || parents_[next] != none)
          continue;
        parents_[next] = place;
        queue_.push_back(next);
      }
    }
    return false;
  }

  const Arena& arena_;
  Nodes& nodes_;
  Headroom headroom_;
  Boxes boxes_;
  std::vector<Status> status_;
  std::vector<Index> heights_;
  // For some states, an open state that they were found to lead to.
  std::vector<Index> leads_to_;
  std::vector<Index> parents_, queue_, searched_;
  std::vector<Frame> frames_;
};

inline Nodes widened(const Arena& arena, Nodes nodes, const Goal& goal, const Poll& poll) {
  // A target's state remembers nothing, so an edge into a target needs no existing one.
  std::vector<bool> is_seen(arena.vertex_count), is_end(arena.vertex_count);
  for (const Node& node : nodes) {
    if (is_seen[node.vertex] || !arena.may_block(node.vertex)) continue;
    is_seen[node.vertex] = true;
    for (const Arena::Edge& edge : arena.edges(node.vertex))
      is_end[edge.head] = arena.is_target(edge.head);
  }
  const std::size_t count = nodes.size();
  for (Index vertex = 0; vertex < arena.vertex_count; ++vertex) {
    if (is_end[vertex]) nodes.push_back({vertex, {}});
  }
  std::vector<Index> order(nodes.size());
  std::iota(order.begin(), order.end(), 0);
  std::rotate(order.begin(), order.begin() + count, order.end());
  while (true) {
    nodes = merged(std::move(nodes), order);
    Sweep sweep(arena, nodes, goal, poll);
    if (!sweep.has_widened) return nodes;
    order = std::move(sweep.finished);
  }
}

}  // namespace packed
