// Three dimensions or more. Levels of the first are settled in order, with fronts in the others.
#pragma once

#include <queue>

#include "searches/combiner.hpp"
#include "support/sweep.hpp"

namespace mwrg {

template <class Front>
class ManySearch {
 public:
  using Point = typename Front::Point;
  using Number = NumberOf<Point>;

  ManySearch(const Request<Number>& request, const Arena<Point>& arena, LabelTable<Number>& table,
             Watch& watch)
      : arena_(arena),
        table_(table),
        watch_(watch),
        keep_labels_(request.keep_labels),
        until_(request.until),
        fronts_(arena, request.vector_instructions, watch),
        sweep_(arena.vertex_count()),
        first_waiting_(arena.vertex_count(), none) {}

  void run() {
    for (const Vertex target : arena_.targets()) {
      queue_.push({arena_.potential(target), arena_.own_slot(target), target});
    }
    while (!queue_.empty() && (!found_ || until_ == Until::exhausted)) {
      queue_.open(watch_);
      unswept_ = sweep_.repays(queue_.level_size()) ? 0 : none;
      queue_.drain([&](const Event& event) { schedule(event); }, watch_);
      if (unswept_ == 0) sweep_.run([&](Vertex vertex) { visit(vertex); });
      waiting_.clear();
      unswept_ = none;
      while (!postponed_.empty() && !(found_ && until_ == Until::first_point)) {
        batch_.assign(1, postponed_.top());
        postponed_.pop();
        if (!is_hopeless(batch_[0].point)) handle_batch(batch_[0].vertex);
      }
    }
  }

 private:
  struct Event {
    Point point;
    Slot slot;
    Vertex vertex;
    const Number& key() const { return point[0]; }
    bool operator>(const Event& other) const { return point > other.point; }
  };

  struct Waiting {
    Event event;
    std::uint32_t next;
  };

  // Keeps one sweep's memory and time small, however crowded its level is.
  static constexpr std::size_t most_waiting = 1 << 18;

  // What the sweep does not reach is settled afterwards, in lexicographic order.
  void schedule(const Event& event) {
    if (event.vertex < unswept_ || waiting_.size() == most_waiting) return postponed_.push(event);
    if (is_hopeless(event.point)) return;
    waiting_.push_back({event, first_waiting_[event.vertex]});
    first_waiting_[event.vertex] = static_cast<std::uint32_t>(waiting_.size() - 1);
    sweep_.mark(event.vertex);
    fronts_[event.slot].prefetch();
    __builtin_prefetch(arena_.arcs_into(event.vertex).data());
  }

  void visit(Vertex vertex) {
    unswept_ = vertex + 1;
    batch_.clear();
    std::uint32_t place = std::exchange(first_waiting_[vertex], none);
    for (; place != none; place = waiting_[place].next) {
      const Event& event = waiting_[place].event;
      if (!fronts_.covers(vertex, event.slot, event.point)) batch_.push_back(event);
    }
    if (batch_.size() > 1) std::sort(batch_.rbegin(), batch_.rend(), std::greater<>());
    handle_batch(vertex);
  }

  // The batch is in ascending order, so that no event is dominated by a later one.
  void handle_batch(Vertex vertex) {
    const Slot own = arena_.own_slot(vertex);
    for (const Event& event : batch_) {
      if (event.slot == own) {
        settle(vertex, event.point);
      } else if (fronts_[event.slot].add(event.point)) {
        for (Point& candidate : fronts_.candidates(vertex, event.slot, event.point)) {
          if (!fronts_.covers(vertex, own, candidate)) candidates_.push_back(std::move(candidate));
        }
        if (candidates_.size() > most_waiting) settle_candidates(vertex);
      }
    }
    if (!candidates_.empty()) settle_candidates(vertex);
  }

  void settle_candidates(Vertex vertex) {
    std::sort(candidates_.begin(), candidates_.end());
    for (const Point& candidate : candidates_) {
      if (at_most(candidate, arena_.limit()) && !is_hopeless(candidate)) settle(vertex, candidate);
    }
    candidates_.clear();
  }

  // Whether all that the point can lead to is dominated by a point that the start has.
  bool is_hopeless(const Point& point) {
    return found_ && fronts_.covers(arena_.start(), arena_.own_slot(arena_.start()), point);
  }

  void settle(Vertex vertex, const Point& point) {
    Front& front = fronts_[arena_.own_slot(vertex)];
    watch_.spend(1 + front.size() / 16);
    if (!front.add(point)) return;
    ++watch_.labels;
    if (keep_labels_ || vertex == arena_.start()) arena_.record(table_, vertex, point);
    if (vertex == arena_.start()) {
      found_ = true;
      return;
    }
    const auto arcs = arena_.arcs_into(vertex);
    for (const auto& arc : arcs) fronts_[arc.slot].prefetch();
    for (const auto& arc : arcs) {
      const Event event{sum(point, arc.weight), arc.slot, arc.tail};
      if (!at_most(event.point, arena_.limit())) continue;
      if (fronts_.covers(event.vertex, event.slot, event.point)) continue;
      if (arc.weight[0] == Number{}) {
        schedule(event);
      } else {
        queue_.push(event);
      }
    }
  }

  const Arena<Point>& arena_;
  LabelTable<Number>& table_;
  Watch& watch_;
  const bool keep_labels_;
  const Until until_;
  bool found_ = false;
  Combiner<Front> fronts_;
  LevelQueue<Number, Event> queue_;

  Sweep sweep_;
  // The first vertex that the sweep has still to come to.
  Vertex unswept_ = none;
  // The level's events, in a linked list for each vertex.
  Array<std::uint32_t> first_waiting_;
  std::vector<Waiting> waiting_;
  std::priority_queue<Event, std::deque<Event>, std::greater<>> postponed_;

  std::vector<Event> batch_;
  std::vector<Point> candidates_;
};

}  // namespace mwrg
