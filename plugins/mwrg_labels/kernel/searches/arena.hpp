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
  Arena(const Request<Number>& request, const Potentials<Number>& potentials,
        std::size_t first_axis)
      : game_(request.game),
        potentials_(potentials),
        dimensions_(game_.weights.size()),
        looks_ahead_(request.start && !request.closed) {
    for (std::size_t axis = 0; axis < dimensions_; ++axis) {
      axes_.push_back((first_axis + axis) % dimensions_);
    }
    limit_ = make_point<Point>(dimensions_,
                               [&](std::size_t axis) { return potentials.limits[axes_[axis]]; });
    number_vertices();
    if (request.start) start_ = renumbered_[*request.start];
    assign_slots(potentials.exits);
    arcs_.reserve(game_.edge_count);
    arc_ranges_.assign(vertex_count(), ArcRange{none, none});
  }

  std::size_t dimensions() const { return dimensions_; }
  Vertex vertex_count() const { return static_cast<Vertex>(original_.size()); }
  Slot slot_count() const { return first_slot_.back(); }
  // `none` when every vertex's frontier is wanted.
  Vertex start() const { return start_; }
  // Whether a label may be dropped because the vertex before its own has no use for it.
  bool looks_ahead() const { return looks_ahead_; }
  const Point& limit() const { return limit_; }
  const std::vector<Vertex>& targets() const { return targets_; }
  const Point& potential(Vertex vertex) const { return potential_[vertex]; }

  std::span<const Arc> arcs_into(Vertex vertex) const {
    const ArcRange& range = arc_ranges_[vertex];
    if (range.first == none) [[unlikely]]
      make_arcs(vertex);
    return {arcs_.data() + range.first, arcs_.data() + range.end};
  }

  // Afterwards threads may share the arena.
  void make_all_arcs() const {
    for (Vertex head = 0; head < vertex_count(); ++head) {
      if (arc_ranges_[head].first == none) make_arcs_into(head);
    }
  }

  Slot own_slot(Vertex vertex) const { return first_slot_[vertex]; }
  Slot edge_slot_count(Vertex vertex) const {
    return first_slot_[vertex + 1] - first_slot_[vertex] - 1;
  }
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
  struct ArcRange {
    Edge first;
    Edge end;
  };

  // Leaves out, as `none`, the vertices that cannot be reached within the limits.
  void number_vertices() {
    const Array<Vertex>& order = potentials_.axes[axes_[0]].order();
    renumbered_.assign(game_.vertex_count, none);
    original_.reserve(order.size());
    potential_.reserve(order.size());
    for (auto vertex = order.rbegin(); vertex != order.rend(); ++vertex) {
      Point potential = make_point<Point>(
          dimensions_, [&](std::size_t axis) { return potentials_.axes[axes_[axis]][*vertex]; });
      if (!at_most(potential, limit_)) continue;
      renumbered_[*vertex] = vertex_count();
      if (game_.is_target[*vertex]) targets_.push_back(vertex_count());
      original_.push_back(*vertex);
      potential_.push_back(std::move(potential));
    }
  }

  // An edge into a vertex that was left out has a slot too, which stays empty.
  void assign_slots(const Rows<Exit>& exits) {
    first_slot_.reserve(vertex_count() + 1);
    first_slot_.push_back(0);
    for (const Vertex vertex : original_) {
      const bool combines =
          (game_.is_player2[vertex] || game_.penalties) && exits[vertex].size() > 1;
      first_slot_.push_back(first_slot_.back() + 1 + (combines ? exits[vertex].size() : 0));
      if (!game_.penalties) continue;
      may_block_.push_back(!game_.is_player2[vertex]);
      penalty_.push_back(Number{});
      for (const Exit exit : combines ? exits[vertex] : std::span<const Exit>()) {
        penalty_.push_back(game_.penalties->template at<Number>(exit.edge));
      }
    }
  }

  // Many searches come to few of the vertices, so arcs are made when they are first asked for.
  // A search that comes to many gets all the rest at once, in the order in which sweeps read them.
  // The array never moves, since it has room for every edge.
  [[gnu::noinline]] void make_arcs(Vertex wanted) const {
    if (arcs_.size() <= game_.edge_count / 8) return make_arcs_into(wanted);
    make_all_arcs();
  }

  void make_arcs_into(Vertex head) const {
    const auto first = static_cast<Edge>(arcs_.size());
    for (const Edge edge : potentials_.entrances[original_[head]]) {
      const Vertex tail = renumbered_[game_.tails[edge]];
      if (tail != none) arcs_.push_back({reduced(edge, tail, head), slot_of(edge, tail), tail});
    }
    arc_ranges_[head] = {first, static_cast<Edge>(arcs_.size())};
  }

  Slot slot_of(Edge edge, Vertex tail) const {
    if (edge_slot_count(tail) == 0) return own_slot(tail);
    const std::span<const Exit> exits = potentials_.exits[original_[tail]];
    const auto is_earlier = [&](const Exit& exit) { return exit.edge < edge; };
    return own_slot(tail) + 1 +
           (std::partition_point(exits.begin(), exits.end(), is_earlier) - exits.begin());
  }

  Point reduced(Edge edge, Vertex tail, Vertex head) const {
    return make_point<Point>(dimensions_, [&](std::size_t axis) -> Number {
      const Number weight = game_.weights[axes_[axis]].template at<Number>(edge);
      return weight + potential_[tail][axis] - potential_[head][axis];
    });
  }

  const Game& game_;
  const Potentials<Number>& potentials_;
  std::size_t dimensions_;
  bool looks_ahead_;
  std::vector<std::size_t> axes_;
  Point limit_;
  Vertex start_ = none;
  std::vector<Vertex> targets_;
  Array<Vertex> original_;
  Array<Vertex> renumbered_;
  Array<Point> potential_;
  Array<Slot> first_slot_;
  Array<std::uint8_t> may_block_;
  Array<Number> penalty_;
  mutable Array<Arc> arcs_;
  mutable Array<ArcRange> arc_ranges_;
};

}  // namespace mwrg
