// The rule for a vertex where player 1 allows a set of edges: a new label of one edge is put
// together with the best set of others, for each budget of costs.
#pragma once

#include "fronts/staircase.hpp"
#include "searches/arena.hpp"
#include "searches/threshold.hpp"

namespace mwrg {

// Budgets for the last cost are swept in order, and those for the others are listed.
template <class Front>
class Allowance {
 public:
  using Label = typename Front::Label;
  using Point = typename Front::Point;
  using Number = NumberOf<Point>;

  Allowance(const Arena<Point>& arena, const std::vector<Front>& fronts, Watch& watch)
      : arena_(arena), fronts_(fronts), watch_(watch), last_axis_(arena.dimensions() - 1) {}

  void propose(Vertex vertex, Slot slot, const Label& label, std::vector<Label>& candidates) {
    const Slot own = arena_.own_slot(vertex);
    collect_offers(vertex, slot, label);
    list_budgets(point_of(label));
    Number all_penalties{};
    for (Slot edge = 1; edge <= arena_.edge_slot_count(vertex); ++edge)
      all_penalties = all_penalties + arena_.penalty(own + edge);
    for (const Point& budget : budgets_) {
      if (fronts_[own].covers(budget)) continue;
      chosen_.assign(1, {&label, slot});
      choice_of_.assign(arena_.edge_slot_count(vertex), nullptr);
      Point spent = point_of(label);
      // A set that leaves some of the budget unspent is met with under a smaller budget too.
      const auto propose_if_tight = [&] {
        if (!fits(budget, spent)) return;
        Label candidate = best_set(label, all_penalties);
        // The search tests every candidate, so this only keeps their number down.
        if (candidates.size() < crowded || !fronts_[own].covers(point_of(candidate)))
          candidates.push_back(std::move(candidate));
      };
      for (const Offer& offer : offers_) {
        const Point& point = point_of(offer.label);
        const Label*& choice = choice_of_[offer.slot - own - 1];
        if (!fits(point, budget) || (choice && need(*choice) <= need(offer.label))) continue;
        if (point[last_axis_ - 1] > spent[last_axis_ - 1]) propose_if_tight();
        spent = join(std::move(spent), point);
        choose(offer, std::exchange(choice, &offer.label));
      }
      propose_if_tight();
      watch_.spend(offers_.size());
    }
  }

 private:
  // A label of another edge, which player 1 may count on if that edge is allowed.
  struct Offer {
    Label label;
    Slot slot;
  };
  struct Chosen {
    const Label* label;
    Slot slot;
  };

  static constexpr std::size_t crowded = 1 << 14;

  const Number& need(const Label& label) const { return point_of(label)[last_axis_]; }

  // Only the costs between the first and the last count.
  bool fits(const Point& point, const Point& budget) const {
    for (std::size_t axis = 1; axis + 1 < last_axis_; ++axis) {
      if (point[axis] > budget[axis]) return false;
    }
    return true;
  }

  // Each offer is joined with the new label, and they are sorted by their last cost. One that the
  // vertex covers already is no better than blocking its edge.
  void collect_offers(Vertex vertex, Slot slot, const Label& label) {
    const Slot own = arena_.own_slot(vertex);
    offers_.clear();
    for (Slot other = own + 1; other <= own + arena_.edge_slot_count(vertex); ++other) {
      if (other == slot) continue;
      fronts_[other].for_each_join(label, [&](const Label& joined) {
        watch_.spend(1 + fronts_[own].size() / 16);
        if (!fronts_[own].covers(point_of(joined))) offers_.push_back({joined, other});
      });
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
        if (raised == budgets_[place] || raised == budgets_.back()) continue;
        if (!std::binary_search(budgets_.begin(), budgets_.begin() + count, raised))
          budgets_.push_back(std::move(raised));
      }
      if (!std::is_sorted(budgets_.begin(), budgets_.end()))
        std::sort(budgets_.begin(), budgets_.end());
      budgets_.erase(std::unique(budgets_.begin(), budgets_.end()), budgets_.end());
      watch_.spend(budgets_.size());
    }
  }

  // Keeps `chosen_` in ascending order of need.
  void choose(const Offer& offer, const Label* replaced) {
    if (!replaced) chosen_.emplace_back();
    std::size_t place = chosen_.size() - 1;
    while (replaced && chosen_[place].label != replaced) --place;
    for (; place > 0 && need(*chosen_[place - 1].label) > need(offer.label); --place)
      chosen_[place] = chosen_[place - 1];
    chosen_[place] = {&offer.label, offer.slot};
  }

  // As `least_penalty`, for choices that are in order already.
  Label best_set(Label candidate, Number blocked) {
    Number least_blocked = blocked;
    std::size_t allowed = 0;
    for (std::size_t place = 0; place < chosen_.size(); ++place) {
      blocked = blocked - arena_.penalty(chosen_[place].slot);
      if (place == 0 ||
          need(*chosen_[place].label) + blocked <= need(*chosen_[allowed].label) + least_blocked) {
        allowed = place;
        least_blocked = blocked;
      }
    }
    for (std::size_t place = 1; place <= allowed; ++place)
      candidate = join(std::move(candidate), *chosen_[place].label);
    raise(candidate, last_axis_, least_blocked);
    watch_.spend(chosen_.size());
    return candidate;
  }

  const Arena<Point>& arena_;
  const std::vector<Front>& fronts_;
  Watch& watch_;
  const std::size_t last_axis_;

  // Kept between calls for their memory only.
  std::vector<Offer> offers_;
  std::vector<Point> budgets_;
  std::vector<Chosen> chosen_;
  std::vector<const Label*> choice_of_;
};

// With two costs, the staircases are walked side by side, only as far as the new label can matter.
template <class Number>
class Allowance<Staircase<std::array<Number, 3>>> {
 public:
  using Point = std::array<Number, 3>;
  using Front = Staircase<Point>;

  Allowance(const Arena<Point>& arena, const std::vector<Front>& fronts, Watch& watch)
      : arena_(arena), fronts_(fronts), watch_(watch) {}

  void propose(Vertex vertex, Slot slot, const Point& label, std::vector<Point>& candidates) {
    const Slot own = arena_.own_slot(vertex), count = arena_.edge_slot_count(vertex);
    // More than any wanted penalty, for an edge that has no label within the budget.
    const Number useless = arena_.limit()[2] + 1;
    walks_.resize(count + 1);
    choices_.resize(count);
    for (Slot place = 0; place <= count; ++place)
      walks_[place] = fronts_[own + place].walk_from(label[1], useless);
    Number best = useless;
    for (Number cost = label[1];;) {
      best = std::min(best, walks_[0].third);
      if (best <= label[2] || walks_[slot - own].third < label[2]) return;
      Number next_cost = Front::Walk::nowhere;
      for (Slot edge = 0; edge < count; ++edge) {
        const auto& walk = walks_[edge + 1];
        choices_[edge] = {std::max(walk.third, label[2]), arena_.penalty(own + edge + 1)};
        if (walk.third > label[2]) next_cost = std::min(next_cost, walk.next_second());
      }
      const Number penalty = least_penalty(choices_);
      if (penalty < best) candidates.push_back({label[0], cost, best = penalty});
      watch_.spend(count);
      if ((cost = next_cost) == Front::Walk::nowhere) return;
      for (auto& walk : walks_) walk.go_to(cost);
    }
  }

 private:
  const Arena<Point>& arena_;
  const std::vector<Front>& fronts_;
  Watch& watch_;

  // Kept between calls for their memory only.
  std::vector<typename Front::Walk> walks_;
  std::vector<Choice<Number>> choices_;
};

}  // namespace mwrg
