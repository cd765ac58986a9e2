// The fronts of all slots, and the rules by which a vertex combines those of its edges.
#pragma once

#include "searches/allowance.hpp"
#include "searches/level.hpp"

namespace mwrg {

template <class Front>
std::vector<Front> empty_fronts(const Arena<typename Front::Point>& arena,
                                bool vector_instructions) {
  std::vector<Front> fronts;
  fronts.reserve(arena.slot_count());
  while (fronts.size() < arena.slot_count())
    fronts.emplace_back(arena.dimensions(), vector_instructions);
  return fronts;
}

template <class Front>
class Combiner {
 public:
  using Label = typename Front::Label;
  using Point = typename Front::Point;
  using Number = NumberOf<Point>;

  Combiner(const Arena<Point>& arena, std::vector<Front>& fronts, bool vector_instructions,
           Watch& watch)
      : arena_(arena),
        watch_(watch),
        fronts_(fronts.data()),
        minimal_(arena.dimensions(), vector_instructions),
        allowance_(arena, fronts, watch) {}

  // The vertices whose fronts it may look at.
  VertexRange owned;

  Front& operator[](Slot slot) { return fronts_[slot]; }

  // Whether the point is of no use in the vertex's slot. An edge's is of none if the vertex has
  // a better one. Where only one edge enters the vertex, that is so too if the edge's tail can do
  // better already, which spares the joins in between.
  bool covers(Vertex vertex, Slot slot, const Point& point) {
    watch_.spend(1 + fronts_[slot].size() / 16);
    if (fronts_[slot].covers(point)) return true;
    const Slot own = arena_.own_slot(vertex);
    if (slot == own) return false;
    if (arena_.may_block(vertex) && fronts_[own].covers(point)) return true;
    if (!arena_.looks_ahead() || vertex == arena_.start()) return false;
    const auto arcs = arena_.arcs_into(vertex);
    if (arcs.size() != 1 || !owned.holds(arcs[0].tail)) return false;
    const Slot ahead =
        arena_.may_block(arcs[0].tail) ? arena_.own_slot(arcs[0].tail) : arcs[0].slot;
    return fronts_[ahead].covers(sum(point, arcs[0].weight));
  }

  // The candidates for a vertex that follow from a new label of one of its edge slots. They have
  // the label's first coordinate, since no earlier label has a greater one.
  std::vector<Label>& candidates(Vertex vertex, Slot slot, const Label& label) {
    candidates_.clear();
    if (arena_.may_block(vertex)) {
      allowance_.propose(vertex, slot, label, candidates_);
    } else {
      join_with_others(vertex, slot, label);
    }
    return candidates_;
  }

 private:
  // Player 2 may take any edge, so a label of each is joined in.
  void join_with_others(Vertex vertex, Slot slot, const Label& label) {
    const Slot own = arena_.own_slot(vertex);
    const Slot last = own + arena_.edge_slot_count(vertex);
    for (Slot other = own + 1; other <= last; ++other) {
      if (fronts_[other].size() == 0) return watch_.spend(other - own);
    }
    candidates_.push_back(label);
    for (Slot other = own + 1; other <= last; ++other) {
      if (other == slot) continue;
      if (candidates_.size() > 1) keep_useful(fronts_[own]);
      partial_.swap(candidates_);
      candidates_.clear();
      std::size_t crowded = 1 << 16;
      for (const Label& partial : partial_) {
        if (candidates_.size() > crowded) {
          keep_useful(fronts_[own]);
          crowded = std::max(crowded, 2 * candidates_.size());
        }
        fronts_[other].for_each_join(partial,
                                     [&](const Label& joined) { candidates_.push_back(joined); });
        watch_.spend(1 + fronts_[other].size() / 8);
      }
    }
  }

  // Drops the candidates that the vertex or an earlier candidate covers.
  void keep_useful(const Front& settled) {
    minimal_.clear();
    std::erase_if(candidates_, [&](const Label& candidate) {
      watch_.spend(1 + minimal_.size() / 8);
      return settled.covers(point_of(candidate)) || !minimal_.add(candidate);
    });
  }

  const Arena<Point>& arena_;
  Watch& watch_;
  Front* const fronts_;
  Front minimal_;
  Allowance<Front> allowance_;

  // Kept between calls for their memory only.
  std::vector<Label> candidates_;
  std::vector<Label> partial_;
};

}  // namespace mwrg
