// Two dimensions. Levels of the first are settled in order, so a front is one number: the best
// second coordinate so far.
#pragma once

#include <queue>

#include "searches/crowding.hpp"
#include "searches/level.hpp"
#include "searches/threshold.hpp"
#include "searches/tolerance.hpp"
#include "support/sweep.hpp"

namespace mwrg {

template <class AnyNumber>
class PairSearch {
 public:
  using Number = AnyNumber;
  using Point = std::array<Number, 2>;

  // See `Solo`. Labels are cheap here.
  static constexpr std::uint64_t labels_in_round = 1 << 14;
  static constexpr std::uint64_t labels_per_8_edges = 16;

  struct Shared {
    Shared(const Request<Number>&, const Arena<Point>& arena)
        : goal(arena.limit()[1] + Number{1}),
          best(arena.slot_count(), goal),
          holdout(arena.vertex_count(), 0) {}

    // The last of the goals of `Outbox`. It belongs to the start.
    Number goal;
    Array<Number> best;
    Array<Slot> holdout;
  };

  PairSearch(const Request<Number>& request, const Arena<Point>& arena, Shared& shared,
             LabelTable<Number>& table, Watch& watch)
      : arena_(arena),
        shared_(shared),
        table_(table),
        watch_(watch),
        keep_labels_(request.keep_labels),
        tolerance_(request.epsilon_parts),
        goal_(shared.goal),
        best_(shared.best.data()),
        sweep_(arena.vertex_count()) {}

  [[gnu::noinline]] void settle_level(EventQueue<Point>& queue, const Number& level,
                                      VertexRange owned) {
    queue_ = &queue;
    level_ = level;
    owned_ = owned;
    if (may_crowd()) sample(queue.one_of_level());
    if (sweep_.repays(queue.level_size())) {
      drain([&](const Event& event) { sweep_.mark(event.vertex, improve(event)); });
      // A search that shares no vertices is spared a test at every arc.
      if (owned.end == none) {
        sweep_.run([&](Vertex vertex) { visit<true>(vertex); });
      } else {
        sweep_.run([&](Vertex vertex) { visit<false>(vertex); });
      }
    } else {
      drain([&](const Event& event) {
        if (improve(event)) postpone(event.vertex);
      });
    }
    while (!postponed_.empty()) {
      const auto [value, vertex] = postponed_.top();
      postponed_.pop();
      if (value == best_[arena_.own_slot(vertex)]) settle<false>(vertex, value, none);
    }
    if (owned.holds(arena_.start())) settle_start();
  }

  void learn(const Point& goal) { goal_ = std::min(goal_, goal[1]); }

  // The start's later points are below this in the second dimension.
  const Number& goal() const { return goal_; }

  // Whether labels below `goal` can be near each other. If not, the search will never turn to
  // merging, and its answer is the exact frontier, thinned from its first point on.
  static bool may_crowd(const Tolerance& tolerance, const Number& goal) {
    return nearness(tolerance, goal) != Number{};
  }
  bool may_crowd() const { return may_crowd(tolerance_, goal_); }

  Outbox<Point> outbox;
  Crowding crowding;

 private:
  using Event = mwrg::Event<Point>;
  using Candidate = std::pair<Number, Vertex>;

  template <class Take>
  void drain(Take take) {
    const auto take_if_owned = [&, end = owned_.end](const Event& event) {
      if (event.vertex >= end) [[unlikely]]
        return outbox.events.push_back(event);
      take(event);
    };
    queue_->drain(take_if_owned, watch_);
  }

  // A merged label costs ten plain ones or more, so labels count as near only when they are very.
  static Number nearness(const Tolerance& tolerance, const Number& cost) {
    return tolerance.spare(cost) >> 8;
  }

  void sample(const Event& event) {
    if (!owned_.holds(event.vertex) || event.point[1] >= best_[event.slot]) return;
    const Number cost = event.point[1] - arena_.potential(event.vertex)[1];
    crowding.note(best_[event.slot] - event.point[1] <= nearness(tolerance_, cost));
  }

  bool improve(const Event& event) {
    Number& best = best_[event.slot];
    const bool improves = event.point[1] < best;
    best = improves ? event.point[1] : best;
    return improves;
  }

  // Brings the vertex's own slot up to date after one of its slots has improved, and says whether
  // that gives it a new label.
  bool combine(Vertex vertex) {
    const Slot own = arena_.own_slot(vertex);
    const Slot count = arena_.edge_slot_count(vertex);
    if (count == 0) return true;
    const Number value = arena_.may_block(vertex) ? least_penalty(own + 1, count)
                                                  : worst_edge(vertex, own + 1, count);
    if (value >= best_[own]) return false;
    best_[own] = value;
    // An edge that needs as much as the vertex is of no use, so its slot can turn such labels away.
    if (arena_.may_block(vertex)) {
      for (Slot slot = own + 1; slot <= own + count; ++slot)
        best_[slot] = std::min(best_[slot], value);
    }
    return true;
  }

  Number worst_edge(Vertex vertex, Slot first, Slot count) {
    if (count > few_edges) {
      // Nothing changes while the edge that held the vertex back last time still does.
      Slot& holdout = shared_.holdout[vertex];
      while (holdout < count && best_[first + holdout] < best_[first - 1]) ++holdout;
      if (holdout < count) return best_[first - 1];
      holdout = 0;
      watch_.spend(count);
    }
    Number worst = best_[first];
    for (Slot slot = first + 1; slot < first + count; ++slot) worst = std::max(worst, best_[slot]);
    return worst;
  }

  Number least_penalty(Slot first, Slot count) {
    if (count > few_edges) {
      watch_.spend(count);
      choices_.clear();
      for (Slot slot = first; slot < first + count; ++slot) {
        choices_.push_back({best_[slot], arena_.penalty(slot)});
      }
      return mwrg::least_penalty(choices_);
    }
    Number least = best_[first - 1];
    for (Slot threshold = first; threshold < first + count; ++threshold) {
      Number total = best_[threshold];
      for (Slot slot = first; slot < first + count; ++slot) {
        total = total + arena_.penalty(slot) * (best_[slot] > best_[threshold]);
      }
      least = std::min(least, total);
    }
    return least;
  }

  template <bool owns_all>
  void visit(Vertex vertex) {
    if (combine(vertex)) settle<owns_all>(vertex, best_[arena_.own_slot(vertex)], vertex);
  }

  // What the sweep does not reach is settled as by Dijkstra, in order of the second coordinate.
  [[gnu::noinline]] void postpone(Vertex vertex) {
    if (combine(vertex)) postponed_.push({best_[arena_.own_slot(vertex)], vertex});
  }

  // The sweep has still to come to the vertices after `swept`.
  template <bool owns_all>
  [[gnu::always_inline]] void settle(Vertex vertex, const Number value, Vertex swept) {
    if (value >= goal_) return;
    ++watch_.labels;
    if (keep_labels_) arena_.record(table_, vertex, {level_, value});
    const auto arcs = arena_.arcs_into(vertex);
    const VertexRange owned = owned_;
    for (const auto& arc : arcs) {
      const Number second = value + arc.weight[1];
      if (!owns_all && !owned.holds(arc.tail)) [[unlikely]] {
        if (second < goal_) offer_beyond({{level_ + arc.weight[0], second}, arc.slot, arc.tail});
        continue;
      }
      if (second >= std::min(best_[arc.slot], goal_)) continue;
      if (arc.weight[0] != Number{}) {
        queue_->push({{level_ + arc.weight[0], second}, arc.slot, arc.tail});
        continue;
      }
      best_[arc.slot] = second;
      if (arc.tail > swept) {
        sweep_.mark(arc.tail);
      } else {
        postpone(arc.tail);
      }
    }
    watch_.spend(arcs.size());
  }

  [[gnu::noinline]] void offer_beyond(const Event& event) {
    if (event.point[0] == level_) return outbox.events.push_back(event);
    queue_->push(event);
  }

  void settle_start() {
    const Point point{level_, best_[arena_.own_slot(arena_.start())]};
    if (point[1] >= shared_.goal) return;
    if (!keep_labels_) arena_.record(table_, arena_.start(), point);
    shared_.goal = goal_ = outbox.goals.emplace_back(tolerance_.floor(point))[1];
  }

  const Arena<Point>& arena_;
  Shared& shared_;
  LabelTable<Number>& table_;
  Watch& watch_;
  const bool keep_labels_;
  const Tolerance tolerance_;
  Number level_{};
  VertexRange owned_;
  Number goal_;
  Number* const best_;
  EventQueue<Point>* queue_ = nullptr;
  Sweep sweep_;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> postponed_;
  std::vector<Choice<Number>> choices_;
};

}  // namespace mwrg
