// A frontier within a factor 1 + epsilon. Near labels of a slot are merged under a shared lower
// bound, their apex, and it is the apexes that are ordered and compared.
#pragma once

#include "searches/combiner.hpp"
#include "searches/tolerance.hpp"
#include "support/sweep.hpp"

namespace mwrg {

// `Front` holds estimates, and `PlainFront` their points.
template <class Front, class PlainFront>
class ApproximateSearch {
 public:
  using Label = typename Front::Label;
  using Point = typename Front::Point;
  using Number = NumberOf<Point>;

  ApproximateSearch(const Request<Number>& request, const Arena<Point>& arena,
                    LabelTable<Number>& table, Watch& watch)
      : arena_(arena),
        table_(table),
        watch_(watch),
        tolerance_(request.epsilon_parts),
        settled_(empty_fronts<Front>(arena, false)),
        fronts_(arena, settled_, false, watch),
        served_(arena.dimensions(), request.vector_instructions),
        open_(arena.slot_count()),
        next_level_(arena.slot_count(), never()),
        sweep_(arena.vertex_count()) {}

  void run() {
    for (const Vertex target : arena_.targets()) {
      offer(target, arena_.own_slot(target), {arena_.potential(target), arena_.potential(target)});
    }
    while (!queue_.empty()) {
      level_ = queue_.open(watch_);
      if (sweep_.repays(queue_.level_size())) {
        queue_.drain([&](const Event& event) { sweep_.mark(event.vertex); }, watch_);
        sweep_.run([&](Vertex vertex) {
          unswept_ = vertex + 1;
          visit(vertex);
        });
        unswept_ = none;
      } else {
        queue_.drain([&](const Event& event) { visit(event.vertex); }, watch_);
      }
    }
  }

 private:
  // Says that one of the vertex's slots may have an open label on this level.
  struct Event {
    Number level;
    Vertex vertex;
    const Number& key() const { return level; }
  };

  struct Open {
    Label label;
    // The label's ensured point may stand for any apex that is at least this.
    Point floor;
  };

  Number never() const { return arena_.limit()[0] + Number{1}; }

  // The error is kept in proportion to the cost so far, without the potential. Spending all of it
  // near the targets would leave none for where the labels are most numerous.
  void offer(Vertex vertex, Slot slot, const Label& label) {
    if (!at_most(label.apex, arena_.limit()) || served_.covers(label.apex)) return;
    if (fronts_.covers(vertex, slot, label.apex)) return;
    Open fresh{label, tolerance_.floor(label.ensured, arena_.potential(vertex))};
    std::vector<Open>& open = open_[slot];
    watch_.spend(open.size());
    const auto near = std::find_if(open.rbegin(), open.rend(),
                                   [&](const Open& old) { return is_near(old, fresh); });
    if (near == open.rend()) {
      open.push_back(std::move(fresh));
    } else {
      absorb(*near, fresh);
    }
    if (label.apex[0] < next_level_[slot]) schedule(vertex, slot, label.apex[0]);
  }

  void schedule(Vertex vertex, Slot slot, const Number& level) {
    next_level_[slot] = level;
    if (level == level_ && vertex >= unswept_) return sweep_.mark(vertex);
    queue_.push({level, vertex});
  }

  static bool is_near(const Open& one, const Open& other) {
    return at_most(one.floor, other.label.apex) || at_most(other.floor, one.label.apex);
  }

  // Keeps the ensured point that leaves more room for merging, if both would do.
  static void absorb(Open& kept, const Open& other) {
    const Point apex = meet(kept.label.apex, other.label.apex);
    const bool must_change = !at_most(kept.floor, other.label.apex);
    if (must_change || (at_most(other.floor, kept.label.apex) && at_most(other.floor, kept.floor)))
      kept = other;
    kept.label.apex = apex;
  }

  // The vertex's own slot comes last, since the others feed it.
  void visit(Vertex vertex) {
    const Slot own = arena_.own_slot(vertex);
    watch_.spend(arena_.edge_slot_count(vertex));
    for (Slot slot = own + arena_.edge_slot_count(vertex) + 1; slot-- > own;) {
      while (next_level_[slot] == level_) take_least(vertex, slot);
    }
  }

  void take_least(Vertex vertex, Slot slot) {
    std::vector<Open>& open = open_[slot];
    watch_.spend(open.size() + served_.size() / 16);
    std::size_t least = 0;
    for (std::size_t place = 1; place < open.size(); ++place) {
      const Point& apex = open[place].label.apex;
      if (apex[0] == level_ && apex < open[least].label.apex) least = place;
    }
    Open taken = std::exchange(open[least], open.back());
    open.pop_back();
    const bool is_needed =
        !served_.covers(taken.label.apex) && !fronts_.covers(vertex, slot, taken.label.apex);
    if (is_needed && slot == arena_.own_slot(vertex)) {
      for (const auto& arc : arena_.arcs_into(vertex)) {
        fronts_[arc.slot].prefetch();
        prefetch_end(open_[arc.slot]);
      }
    }
    Number next = never();
    std::erase_if(open, [&](const Open& other) {
      const bool merges = is_needed && is_near(taken, other);
      if (merges) absorb(taken, other);
      if (!merges) next = std::min(next, other.label.apex[0]);
      return merges;
    });
    next_level_[slot] = next;
    if (!open.empty() && next != level_) schedule(vertex, slot, next);
    if (is_needed) settle(vertex, slot, taken);
  }

  void settle(Vertex vertex, Slot slot, const Open& taken) {
    const Label& label = taken.label;
    fronts_[slot].add(label);
    const Slot own = arena_.own_slot(vertex);
    if (slot != own) {
      for (const Label& candidate : fronts_.candidates(vertex, slot, label))
        offer(vertex, own, candidate);
      return;
    }
    ++watch_.labels;
    arena_.record(table_, vertex, label.ensured);
    if (vertex == arena_.start()) {
      served_.add(taken.floor);
      return;
    }
    for (const auto& arc : arena_.arcs_into(vertex))
      offer(arc.tail, arc.slot, sum(label, arc.weight));
  }

  const Arena<Point>& arena_;
  LabelTable<Number>& table_;
  Watch& watch_;
  const Tolerance tolerance_;
  std::vector<Front> settled_;
  Combiner<Front> fronts_;
  // All that an apex covered by this front can lead to is near a point that the start has.
  PlainFront served_;
  std::vector<std::vector<Open>> open_;
  // The least first coordinate among each slot's open apexes.
  Array<Number> next_level_;
  Number level_{};
  LevelQueue<Number, Event> queue_;
  Sweep sweep_;
  Vertex unswept_ = none;
};

}  // namespace mwrg
