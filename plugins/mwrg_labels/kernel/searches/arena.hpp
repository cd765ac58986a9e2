// The game as the frontier searches see it: edges reversed, weights reduced by the potentials, and
// vertices renumbered from the farthest to the start.
//
// An edge whose reduced first weight is 0 keeps a label on its level. Unless its true weight is 0
// too, it leads to a higher number, so one ascending pass settles a whole level.
#pragma once

#include "fronts/point.hpp"
#include "label_table.hpp"
#include "searches/potentials.hpp"

namespace mwrg {

// A place where a front is kept. Each vertex has one of its own. Where a vertex has to combine
// what its edges offer, a slot for each edge follows. Otherwise the edges feed the vertex's own.
using Slot = std::uint32_t;

template <class Point>
class Arena {
 public:
  using Number = NumberOf<Point>;

  struct Arc {
    Point weight;
    Slot slot;
    Vertex tail;
  };

  // The arena's first dimension is the game's `first_axis`, and the others follow in a circle.
  Arena(const Request<Number>& request, const std::vector<Potential<Number>>& potentials,
        std::size_t first_axis, Watch& watch)
      : game_(request.game), dimensions_(game_.weights.size()) {
    for (std::size_t axis = 0; axis < dimensions_; ++axis) {
      axes_.push_back((first_axis + axis) % dimensions_);
    }
    limit_ = make_point<Point>(dimensions_, [&](std::size_t axis) { return request.limits[axes_[axis]]; });
    const Array<Vertex> renumbered = number_vertices(potentials);
    if (request.start) start_ = renumbered[*request.start];
    watch.look();
    assign_slots(renumbered);
    watch.look();
    reverse_edges(renumbered);
  }

  std::size_t dimensions() const { return dimensions_; }
  Vertex vertex_count() const { return static_cast<Vertex>(original_.size()); }
  Slot slot_count() const { return first_slot_.back(); }
  // `none` when every vertex's frontier is wanted.
  Vertex start() const { return start_; }
  const Point& limit() const { return limit_; }
  const std::vector<Vertex>& targets() const { return targets_; }
  const Point& potential(Vertex vertex) const { return potential_[vertex]; }
  std::span<const Arc> arcs_into(Vertex vertex) const { return arcs_[vertex]; }

  Slot own_slot(Vertex vertex) const { return first_slot_[vertex]; }
  Slot edge_slot_count(Vertex vertex) const { return first_slot_[vertex + 1] - first_slot_[vertex] - 1; }
  // Of a vertex with edge slots: whether player 1 allows a set of edges there, or player 2 moves.
  bool may_block(Vertex vertex) const { return !may_block_.empty() && may_block_[vertex]; }
  const Number& penalty(Slot slot) const { return penalty_[slot]; }

  // Enters a label in the table, in the game's own terms.
  void record(LabelTable<Number>& table, Vertex vertex, const Point& point) const {
    Number* coordinates = table.append(original_[vertex]);
    for (std::size_t axis = 0; axis < dimensions_; ++axis) {
      coordinates[axes_[axis]] = point[axis] - potential_[vertex][axis];
    }
  }

 private:
  // Leaves out, as `none`, the vertices that cannot be reached within the limits.
  Array<Vertex> number_vertices(const std::vector<Potential<Number>>& potentials) {
    const Array<Vertex>& order = potentials[axes_[0]].order;
    Array<Vertex> renumbered(game_.vertex_count, none);
    original_.reserve(order.size());
    potential_.reserve(order.size());
    for (auto vertex = order.rbegin(); vertex != order.rend(); ++vertex) {
      Point potential = make_point<Point>(
          dimensions_, [&](std::size_t axis) { return potentials[axes_[axis]].distance[*vertex]; });
      if (!at_most(potential, limit_)) continue;
      renumbered[*vertex] = vertex_count();
      if (game_.is_target[*vertex]) targets_.push_back(vertex_count());
      original_.push_back(*vertex);
      potential_.push_back(std::move(potential));
    }
    return renumbered;
  }

  void assign_slots(const Array<Vertex>& renumbered) {
    first_slot_.assign(vertex_count() + 1, 0);
    for (Edge edge = 0; edge < game_.edge_count; ++edge) {
      const Vertex tail = game_.tails[edge];
      if (combines(tail) && renumbered[tail] != none) ++first_slot_[renumbered[tail] + 1];
    }
    for (Vertex vertex = 0; vertex < vertex_count(); ++vertex) {
      const Slot edges = first_slot_[vertex + 1];
      first_slot_[vertex + 1] = first_slot_[vertex] + 1 + (edges > 1 ? edges : 0);
    }
    if (!game_.penalties) return;
    for (const Vertex vertex : original_) may_block_.push_back(!game_.is_player2[vertex]);
    penalty_.assign(slot_count(), Number{});
  }

  bool combines(Vertex vertex) const {
    return (game_.is_player2[vertex] || game_.penalties) && !game_.is_target[vertex];
  }

  void reverse_edges(const Array<Vertex>& renumbered) {
    // An edge into a vertex that was left out keeps its slot, which stays empty.
    Array<Slot> last_slot(first_slot_.begin(), first_slot_.end());
    Array<Slot> slots(game_.edge_count);
    for (Edge edge = 0; edge < game_.edge_count; ++edge) {
      const Vertex tail = renumbered[game_.tails[edge]];
      if (tail == none) continue;
      slots[edge] = edge_slot_count(tail) > 0 ? ++last_slot[tail] : own_slot(tail);
      if (may_block(tail)) penalty_[slots[edge]] = game_.penalties->template at<Number>(edge);
    }
    const auto row_of = [&](Edge edge) {
      const Vertex tail = game_.tails[edge];
      if (renumbered[tail] == none || game_.is_target[tail]) return vertex_count();
      return std::min(renumbered[game_.heads[edge]], vertex_count());
    };
    const auto arc_of = [&](Edge edge) {
      const Vertex tail = renumbered[game_.tails[edge]];
      const Vertex head = renumbered[game_.heads[edge]];
      const auto reduced = [&](std::size_t axis) -> Number {
        const Number weight = game_.weights[axes_[axis]].template at<Number>(edge);
        return weight + potential_[tail][axis] - potential_[head][axis];
      };
      return Arc{make_point<Point>(dimensions_, reduced), slots[edge], tail};
    };
    arcs_ = Rows<Arc>(vertex_count(), game_.edge_count, row_of, arc_of);
  }

  const Game& game_;
  std::size_t dimensions_;
  std::vector<std::size_t> axes_;
  Point limit_;
  Vertex start_ = none;
  std::vector<Vertex> targets_;
  Array<Vertex> original_;
  Array<Point> potential_;
  Array<Slot> first_slot_;
  Array<std::uint8_t> may_block_;
  Array<Number> penalty_;
  Rows<Arc> arcs_;
};

}  // namespace mwrg
