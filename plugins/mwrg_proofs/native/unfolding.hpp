// Reads a strategy off a table. A state is a vertex and one of its labels.
#pragma once

#include <memory>

#include "nodes.hpp"
#include "table.hpp"

namespace packed {

class Unfolding {
 public:
  Unfolding(const Arena& arena, const Table& table)
      : arena_(arena), table_(table), size_(arena.dimensions), rows_(table.size()), cost_(size_) {
    require(table.size() == arena.vertex_count);
  }

  // The states that ensure the start's label number `label`.
  Nodes run(Index start, Index label, const Poll& poll) {
    require(label < at(start).row.size);
    Merger merger;
    // A state is met twice: to choose its moves, and again once all that follow are finished.
    std::vector<Visit> stack{{start, label, {}}};
    for (std::size_t steps = 1; !stack.empty(); ++steps) {
      if (steps % 256 == 0) poll();
      const std::size_t top = stack.size() - 1;
      Index& place = at(stack[top].vertex).places[stack[top].label];
      if (place == none && stack[top].moves.empty() && !arena_.is_target(stack[top].vertex)) {
        std::vector<Move> moves = choose(stack[top].vertex, stack[top].label);
        for (const Move& move : moves) stack.push_back({move.edge->head, move.next, {}});
        stack[top].moves = std::move(moves);
        continue;
      }
      if (place == none) {
        std::vector<Move>& moves = stack[top].moves;
        for (Move& move : moves) move.next = at(move.edge->head).places[move.next];
        std::sort(moves.begin(), moves.end());
        place = merger.add({stack[top].vertex, std::move(moves)});
      }
      stack.pop_back();
    }
    return std::move(merger.nodes);
  }

 private:
  // How many of a vertex's states are tried before it is given another.
  static constexpr std::size_t remembered = 256;

  struct Known {
    Row row;
    // Each label's node, once it is finished.
    std::vector<Index> places;
    // The labels that are states, the latest last.
    std::vector<Index> used;
  };
  struct Visit {
    Index vertex;
    Index label;
    // They lead to labels, and not yet to nodes.
    std::vector<Move> moves;
  };

  Known& at(Index vertex) {
    if (!rows_[vertex]) {
      Known& known = *(rows_[vertex] = std::make_unique<Known>());
      table_.read(vertex, known.row);
      known.places.assign(known.row.size, none);
    }
    return *rows_[vertex];
  }

  const Number* after(const Move& move) { return at(move.edge->head).row[move.next]; }

  // Whether the move keeps within a label. Labels fall with their ranks, so no cycle can form.
  bool fits(const Move& move, Number blocked, const Number* label) {
    const Number *rest = after(move), *weight = arena_.weight(*move.edge);
    for (std::size_t axis = 0; axis < size_; ++axis) cost_[axis] = rest[axis] + weight[axis];
    cost_[arena_.penalty_axis] += blocked;
    const bool is_within = arena_.is_total ? !precedes(label, cost_.data(), size_)
                                           : at_most(cost_.data(), label, size_);
    return is_within && precedes(rest, label, size_ + 1);
  }

  // Of the head's labels that fit, one that is least in the last dimension.
  Index cheapest(const Arena::Edge& edge, const Number* label) {
    const Row& row = at(edge.head).row;
    const Number left = label[0] - arena_.weight(edge)[0];
    Index end = 0, best = none;
    for (auto above = static_cast<Index>(row.size); end < above;) {
      const Index middle = (end + above) / 2;
      row[middle][0] <= left ? end = middle + 1 : above = middle;
    }
    while (end-- > 0) {
      const bool is_better = best == none || row[end][size_ - 1] <= row[best][size_ - 1];
      if (is_better && fits({&edge, end}, 0, label)) best = end;
      // With two dimensions the second only grows from here on.
      if (size_ == 2) break;
    }
    return best;
  }

  Index known(const Arena::Edge& edge, Number blocked, const Number* label) {
    const std::vector<Index>& used = at(edge.head).used;
    const std::size_t oldest = used.size() - std::min(used.size(), remembered);
    for (std::size_t place = used.size(); place-- > oldest;) {
      if (fits({&edge, used[place]}, blocked, label)) return used[place];
    }
    return none;
  }

  std::vector<Move> choose(Index vertex, Index number) {
    const Number* label = at(vertex).row[number];
    std::vector<Move> moves;
    for (const Arena::Edge& edge : arena_.edges(vertex)) {
      if (const Index next = cheapest(edge, label); next != none) moves.push_back({&edge, next});
    }
    require(!moves.empty());
    Number blocked = 0;
    if (arena_.may_block(vertex)) {
      blocked = keep_allowed(vertex, label, moves);
    } else if (!arena_.is_player2(vertex)) {
      const auto is_known = [&](const Move& move) { return known(*move.edge, 0, label) != none; };
      const auto found = std::find_if(moves.begin(), moves.end(), is_known);
      moves = {found == moves.end() ? moves.front() : *found};
    }
    // A state that the strategy has already will do if it fits, which keeps its memory small.
    for (Move& move : moves) {
      const Index state = known(*move.edge, blocked, label);
      state == none ? at(move.edge->head).used.push_back(move.next) : void(move.next = state);
    }
    return moves;
  }

  // Keeps the largest set of moves that can each spare the penalty for the rest, and returns that.
  Number keep_allowed(Index vertex, const Number* label, std::vector<Move>& moves) {
    std::stable_sort(moves.begin(), moves.end(), [&](const Move& left, const Move& right) {
      for (std::size_t axis = arena_.is_total ? 0 : size_ - 1; axis < size_; ++axis) {
        const Number one = after(left)[axis] + arena_.weight(*left.edge)[axis];
        const Number other = after(right)[axis] + arena_.weight(*right.edge)[axis];
        if (one != other) return one < other;
      }
      return false;
    });
    Number blocked = arena_.all_blocked(vertex);
    for (const Move& move : moves) blocked -= arena_.penalty(*move.edge);
    while (!fits(moves.back(), blocked, label)) {
      blocked += arena_.penalty(*moves.back().edge);
      moves.pop_back();
      require(!moves.empty());
    }
    return blocked;
  }

  const Arena& arena_;
  const Table& table_;
  const std::size_t size_;
  std::vector<std::unique_ptr<Known>> rows_;
  Numbers cost_;
};

}  // namespace packed
