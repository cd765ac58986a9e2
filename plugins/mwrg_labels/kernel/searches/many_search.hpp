// Three dimensions or more. Levels of the first are settled in order, with fronts in the others.
#pragma once

#include <queue>

#include "fronts/staircase.hpp"
#include "searches/combiner.hpp"
#include "searches/crowding.hpp"
#include "searches/tolerance.hpp"
#include "support/sweep.hpp"

namespace mwrg {

template <class Front>
class ManySearch {
 public:
  using Point = typename Front::Point;
  using Number = NumberOf<Point>;

  // See `Solo`.
  static constexpr std::uint64_t labels_in_round = 1 << 11;
  static constexpr std::uint64_t labels_per_8_edges = 1;

  struct Shared {
    Shared(const Request<Number>& request, const Arena<Point>& arena)
        : fronts(empty_fronts<Front>(arena, request.vector_instructions)),
          first_waiting(arena.vertex_count(), none) {}

    // The start's holds the goals of `Outbox`.
    std::vector<Front> fronts;
    // The level's events are in a linked list for each vertex.
    Array<std::uint32_t> first_waiting;
  };

  ManySearch(const Request<Number>& request, const Arena<Point>& arena, Shared& shared,
             LabelTable<Number>& table, Watch& watch)
      : arena_(arena),
        table_(table),
        watch_(watch),
        keep_labels_(request.keep_labels),
        until_(request.until),
        tolerance_(request.epsilon_parts),
        fronts_(arena, shared.fronts, request.vector_instructions, watch),
        learnt_goals_(arena.dimensions(), request.vector_instructions),
        sweep_(arena.vertex_count()),
        first_waiting_(shared.first_waiting.data()) {}

  [[gnu::noinline]] void settle_level(EventQueue<Point>& queue, const Number&, VertexRange owned) {
    queue_ = &queue;
    fronts_.owned = owned;
    look_up_goals();
    unswept_ = sweep_.repays(queue.level_size()) ? 0 : none;
    queue.drain([&](const Event& event) { schedule(event); }, watch_);
    if (unswept_ == 0) sweep_.run([&](Vertex vertex) { visit(vertex); });
    waiting_.clear();
    unswept_ = none;
    while (!postponed_.empty() && !(until_ == Until::first_point && goals_->size() > 0)) {
      batch_.assign(1, postponed_.top());
      postponed_.pop();
      if (is_of_use(batch_[0])) handle_batch(batch_[0].vertex);
    }
  }

  void learn(const Point& goal) { unsorted_goals_.push_back(goal); }

  bool may_crowd() const { return !tolerance_.is_zero(); }

  Outbox<Point> outbox;
  Crowding crowding;

 private:
  using Event = mwrg::Event<Point>;

  struct IsLater {
    bool operator()(const Event& one, const Event& other) const { return one.point > other.point; }
  };

  struct Waiting {
    Event event;
    std::uint32_t next;
  };

  // Asking such a front twice about some events costs less than queueing them all.
  static constexpr bool is_quick_to_ask = std::is_same_v<Front, Staircase<Point>>;

  // Keeps one sweep's memory and time small, however crowded its level is.
  static constexpr std::size_t most_waiting = 1 << 18;

  // The start's own front knows best, but only its owner may look.
  void look_up_goals() {
    if (fronts_.owned.holds(arena_.start())) {
      goals_ = &fronts_[arena_.own_slot(arena_.start())];
      return;
    }
    for (const Point& goal : unsorted_goals_) {
      watch_.spend(1 + learnt_goals_.size() / 16);
      learnt_goals_.add(goal);
    }
    unsorted_goals_.clear();
    goals_ = &learnt_goals_;
  }

  // What the sweep does not reach is settled afterwards, in lexicographic order.
  void schedule(const Event& event) {
    if (event.vertex >= fronts_.owned.end) return outbox.events.push_back(event);
    if (event.vertex < unswept_ || waiting_.size() == most_waiting) return postponed_.push(event);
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
      if (is_of_use(event)) batch_.push_back(event);
    }
    if (batch_.size() > 1) std::sort(batch_.rbegin(), batch_.rend(), IsLater());
    handle_batch(vertex);
  }

  bool is_of_use(const Event& event) {
    if (fronts_.covers(event.vertex, event.slot, event.point)) return false;
    return &fronts_[event.slot] == goals_ || !is_hopeless(event.point);
  }

  // The batch's events were each of use, and ascend, so that none is dominated by a later one.
  void handle_batch(Vertex vertex) {
    const Slot own = arena_.own_slot(vertex);
    for (const Event& event : batch_) {
      if (event.slot == own) {
        if (&event == &batch_[0] || !fronts_[own].covers(event.point)) settle(vertex, event.point);
      } else if (fronts_[event.slot].add(event.point)) {
        for (Point& candidate : fronts_.candidates(vertex, event.slot, event.point)) {
          // Most of player 2's are covered, and need not be sorted.
          if (arena_.may_block(vertex) || !fronts_.covers(vertex, own, candidate))
            candidates_.push_back(std::move(candidate));
        }
        if (candidates_.size() > most_waiting) settle_candidates(vertex);
      }
    }
    if (!candidates_.empty()) settle_candidates(vertex);
  }

  void settle_candidates(Vertex vertex) {
    const Slot own = arena_.own_slot(vertex);
    std::sort(candidates_.begin(), candidates_.end());
    for (const Point& candidate : candidates_) {
      if (at_most(candidate, arena_.limit()) && is_of_use({candidate, own, vertex}))
        settle(vertex, candidate);
    }
    candidates_.clear();
  }

  // Whether the start's points serve for all that the point can lead to.
  bool is_hopeless(const Point& point) {
    watch_.spend(goals_->size() / 64);
    return goals_->covers(point);
  }

  // The vertex must not cover the point.
  void settle(Vertex vertex, const Point& point) {
    Front& front = fronts_[arena_.own_slot(vertex)];
    watch_.spend(1 + front.size() / 16);
    ++watch_.labels;
    if (vertex == arena_.start()) {
      arena_.record(table_, vertex, point);
      return front.insert(outbox.goals.emplace_back(tolerance_.floor(point)));
    }
    if (watch_.labels % 16 == 0 && may_crowd())
      crowding.note(front.covers(tolerance_.ceiling(point, arena_.potential(vertex))));
    front.insert(point);
    if (keep_labels_) arena_.record(table_, vertex, point);
    for (const auto& arc : arena_.arcs_into(vertex)) {
      const Event event{sum(point, arc.weight), arc.slot, arc.tail};
      if (!at_most(event.point, arena_.limit())) continue;
      if (is_quick_to_ask && fronts_.owned.holds(arc.tail) &&
          fronts_.covers(arc.tail, arc.slot, event.point))
        continue;
      if (arc.weight[0] == Number{}) {
        schedule(event);
      } else if (!is_hopeless(event.point)) {
        queue_->push(event);
      }
    }
  }

  const Arena<Point>& arena_;
  LabelTable<Number>& table_;
  Watch& watch_;
  const bool keep_labels_;
  const Until until_;
  const Tolerance tolerance_;
  Combiner<Front> fronts_;
  const Front* goals_ = nullptr;
  Front learnt_goals_;
  std::vector<Point> unsorted_goals_;
  EventQueue<Point>* queue_ = nullptr;

  Sweep sweep_;
  // The first vertex that the sweep has still to come to.
  Vertex unswept_ = none;
  std::uint32_t* const first_waiting_;
  std::vector<Waiting> waiting_;
  std::priority_queue<Event, std::deque<Event>, IsLater> postponed_;

  std::vector<Event> batch_;
  std::vector<Point> candidates_;
};

}  // namespace mwrg
