// Two dimensions. Levels of the first are settled in order, so a front is one number: the best
// second coordinate so far.
#pragma once

#include <queue>

#include "searches/arena.hpp"
#include "searches/threshold.hpp"
#include "support/sweep.hpp"

namespace mwrg {

template <class Number>
class PairSearch {
 public:
  using Point = std::array<Number, 2>;

  PairSearch(const Request<Number>& request, const Arena<Point>& arena, LabelTable<Number>& table,
             Watch& watch)
      : arena_(arena),
        table_(table),
        watch_(watch),
        keep_labels_(request.keep_labels),
        until_(request.until),
        goal_(arena.limit()[1] + Number{1}),
        best_(arena.slot_count(), goal_),
        holdout_(arena.vertex_count(), 0),
        sweep_(arena.vertex_count()) {
    for (const Vertex target : arena.targets()) {
      queue_.push({arena.potential(target), arena.own_slot(target), target});
    }
  }

  void run() {
    while (advance()) {
    }
  }

  // Settles one level, and says whether there may be another.
  bool advance() {
    if (queue_.empty()) return false;
    level_ = queue_.open(watch_);
    if (level_ > arena_.limit()[0]) return false;
    if (sweep_.repays(queue_.level_size())) {
      queue_.drain([&](const Event& event) { sweep_.mark(event.vertex, improve(event)); }, watch_);
      sweep_.run([&](Vertex vertex) { visit(vertex); });
    } else {
      queue_.drain(
          [&](const Event& event) {
            if (improve(event)) postpone(event.vertex);
          },
          watch_);
    }
    while (!postponed_.empty()) {
      const auto [value, vertex] = postponed_.top();
      postponed_.pop();
      if (value == best_[arena_.own_slot(vertex)]) settle(vertex, value, none);
    }
    return close_level();
  }

  const Number& level() const { return level_; }
  // The start's later points are below this in the second dimension.
  const Number& goal() const { return goal_; }

 private:
  struct Event {
    Point point;
    Slot slot;
    Vertex vertex;
    const Number& key() const { return point[0]; }
  };
  using Candidate = std::pair<Number, Vertex>;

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
      Slot& holdout = holdout_[vertex];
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
      const Threshold<Number> threshold = best_threshold(choices_);
      return threshold.need + threshold.blocked;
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

  void visit(Vertex vertex) {
    if (combine(vertex)) settle(vertex, best_[arena_.own_slot(vertex)], vertex);
  }

  // What the sweep does not reach is settled as by Dijkstra, in order of the second coordinate.
  [[gnu::noinline]] void postpone(Vertex vertex) {
    if (combine(vertex)) postponed_.push({best_[arena_.own_slot(vertex)], vertex});
  }

  // The sweep has still to come to the vertices after `swept`.
  [[gnu::always_inline]] void settle(Vertex vertex, const Number value, Vertex swept) {
    if (value >= goal_) return;
    ++watch_.labels;
    if (keep_labels_) arena_.record(table_, vertex, {level_, value});
    const auto arcs = arena_.arcs_into(vertex);
    for (const auto& arc : arcs) {
      const Number second = value + arc.weight[1];
      if (second >= std::min(best_[arc.slot], goal_)) continue;
      if (arc.weight[0] != Number{}) {
        queue_.push({{level_ + arc.weight[0], second}, arc.slot, arc.tail});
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

  bool close_level() {
    const Vertex start = arena_.start();
    if (start == none || best_[arena_.own_slot(start)] >= goal_) return true;
    goal_ = best_[arena_.own_slot(start)];
    if (!keep_labels_) arena_.record(table_, start, {level_, goal_});
    return until_ == Until::exhausted;
  }

  static constexpr Slot few_edges = 8;

  const Arena<Point>& arena_;
  LabelTable<Number>& table_;
  Watch& watch_;
  const bool keep_labels_;
  const Until until_;
  Number level_{};
  Number goal_;
  Array<Number> best_;
  Array<Slot> holdout_;
  LevelQueue<Number, Event> queue_;
  Sweep sweep_;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> postponed_;
  std::vector<Choice<Number>> choices_;
};

}  // namespace mwrg
