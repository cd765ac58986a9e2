// The fronts of all slots, and the rules by which a vertex combines those of its edges.
#pragma once

#include "fronts/estimate.hpp"
#include "searches/arena.hpp"
#include "searches/threshold.hpp"

namespace mwrg {

template <class Front>
class Combiner {
 public:
  using Label = typename Front::Label;
  using Point = typename Front::Point;
  using Number = NumberOf<Point>;

  Combiner(const Arena<Point>& arena, bool vector_instructions, Watch& watch)
      : arena_(arena),
        watch_(watch),
        last_axis_(arena.dimensions() - 1),
        empty_(arena.dimensions(), vector_instructions),
        minimal_(empty_),
        fronts_(arena.slot_count(), empty_) {}

  Front& operator[](Slot slot) { return fronts_[slot]; }

  // Whether the point is of no use in the vertex's slot. Where only one edge enters the vertex,
  // that is so too if the edge's tail can do better already, which spares the joins in between.
  bool covers(Vertex vertex, Slot slot, const Point& point) {
    watch_.spend(1 + fronts_[slot].size() / 16);
    if (fronts_[slot].covers(point)) return true;
    if (slot == arena_.own_slot(vertex) || !arena_.looks_ahead() || vertex == arena_.start())
      return false;
    const auto arcs = arena_.arcs_into(vertex);
    return arcs.size() == 1 && fronts_[arcs[0].slot].covers(sum(point, arcs[0].weight));
  }

  // The candidates for a vertex that follow from a new label of one of its edge slots. They have
  // the label's first coordinate, since no earlier label has a greater one.
  std::vector<Label>& candidates(Vertex vertex, Slot slot, const Label& label) {
    candidates_.clear();
    if (arena_.may_block(vertex)) {
      allow_with_others(vertex, slot, label);
    } else {
      join_with_others(vertex, slot, label);
    }
    return candidates_;
  }

 private:
  // A label of another edge, which player 1 may count on if that edge is allowed.
  struct Offer {
    Label label;
    Slot edge;
  };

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
    minimal_ = empty_;
    std::erase_if(candidates_, [&](const Label& candidate) {
      watch_.spend(1 + minimal_.size() / 8);
      return settled.covers(point_of(candidate)) || !minimal_.add(candidate);
    });
  }

  // Player 1 allows the new label's edge, and with it the best set of others for each budget of
  // costs. Budgets for the last cost are swept in order, and those for the others are listed.
  void allow_with_others(Vertex vertex, Slot slot, const Label& label) {
    const Slot own = arena_.own_slot(vertex);
    collect_offers(vertex, slot, label);
    list_budgets(point_of(label));
    for (const Point& budget : budgets_) {
      if (fronts_[own].covers(budget)) continue;
      chosen_.assign(arena_.edge_slot_count(vertex), nullptr);
      chosen_[slot - own - 1] = &label;
      const Number* last_cost = &budget[last_axis_ - 1];
      for (const Offer& offer : offers_) {
        const Point& point = point_of(offer.label);
        const Label*& chosen = chosen_[offer.edge];
        if (chosen && need(*chosen) <= need(offer.label)) continue;
        if (!fits(point, budget)) continue;
        if (point[last_axis_ - 1] > *last_cost) propose_best_set(own, label);
        last_cost = &point[last_axis_ - 1];
        chosen = &offer.label;
      }
      propose_best_set(own, label);
      watch_.spend(offers_.size());
    }
  }

  // Only the costs between the first and the last count.
  bool fits(const Point& point, const Point& budget) const {
    for (std::size_t axis = 1; axis + 1 < last_axis_; ++axis) {
      if (point[axis] > budget[axis]) return false;
    }
    return true;
  }

  const Number& need(const Label& label) const { return point_of(label)[last_axis_]; }

  // Each offer is joined with the new label, and they are sorted by their last cost.
  void collect_offers(Vertex vertex, Slot slot, const Label& label) {
    const Slot first = arena_.own_slot(vertex) + 1;
    offers_.clear();
    for (Slot edge = 0; edge < arena_.edge_slot_count(vertex); ++edge) {
      if (first + edge == slot) continue;
      fronts_[first + edge].for_each_join(
          label, [&](const Label& joined) { offers_.push_back({joined, edge}); });
    }
    std::sort(offers_.begin(), offers_.end(), [&](const Offer& left, const Offer& right) {
      return point_of(left.label)[last_axis_ - 1] < point_of(right.label)[last_axis_ - 1];
    });
  }

  // Every way in which offers can raise `least` in the costs between the first and the last.
  void list_budgets(const Point& least) {
    budgets_.assign(1, least);
    if (last_axis_ < 3) return;
    for (const Offer& offer : offers_) {
      for (std::size_t place = 0, count = budgets_.size(); place < count; ++place) {
        Point raised = join(budgets_[place], point_of(offer.label));
        raised[last_axis_ - 1] = least[last_axis_ - 1];
        raised[last_axis_] = least[last_axis_];
        const auto spot = std::lower_bound(budgets_.begin(), budgets_.begin() + count, raised);
        if (spot == budgets_.begin() + count || *spot != raised)
          budgets_.push_back(std::move(raised));
      }
      if (!std::is_sorted(budgets_.begin(), budgets_.end()))
        std::sort(budgets_.begin(), budgets_.end());
      budgets_.erase(std::unique(budgets_.begin(), budgets_.end()), budgets_.end());
      watch_.spend(budgets_.size());
    }
  }

  void propose_best_set(Slot own, const Label& label) {
    Number without_offer{};
    choices_.clear();
    for (Slot edge = 0; edge < chosen_.size(); ++edge) {
      const Number& penalty = arena_.penalty(own + 1 + edge);
      if (chosen_[edge]) {
        choices_.push_back({need(*chosen_[edge]), penalty});
      } else {
        without_offer = without_offer + penalty;
      }
    }
    const Threshold<Number> threshold = best_threshold(choices_);
    Label candidate = label;
    for (const Label* chosen : chosen_) {
      if (chosen && need(*chosen) <= threshold.need) candidate = join(candidate, *chosen);
    }
    raise(candidate, last_axis_, threshold.blocked + without_offer);
    if (!fronts_[own].covers(point_of(candidate))) candidates_.push_back(std::move(candidate));
    watch_.spend(chosen_.size());
  }

  const Arena<Point>& arena_;
  Watch& watch_;
  const std::size_t last_axis_;
  const Front empty_;
  Front minimal_;
  std::vector<Front> fronts_;

  // Kept between calls for their memory only.
  std::vector<Label> candidates_;
  std::vector<Label> partial_;
  std::vector<Offer> offers_;
  std::vector<Point> budgets_;
  std::vector<const Label*> chosen_;
  std::vector<Choice<Number>> choices_;
};

}  // namespace mwrg
