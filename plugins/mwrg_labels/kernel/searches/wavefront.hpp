// Carries on an exact search with several threads.
//
// A label's *cost* is its first coordinate without the potential. Along an edge neither the level
// nor the cost can fall. So costs are cut into *bands* and levels into *rounds*, and a round's work
// in a band depends only on earlier rounds and cheaper bands. A thread takes a round through all
// the bands, and keeps behind the thread that has the round before.
//
// On a level, a band is a range of vertices. The later round is on higher levels and in a cheaper
// band, so at vertices of greater potential: no two threads ever own the same vertex.
//
// Round r runs in lane r modulo the number of lanes, and knows only the start's points that rounds
// up to the lane's last one found. So the work depends on the number of lanes, but not on timing.
#pragma once

#include <chrono>
#include <deque>
#include <memory>

#include "searches/solo.hpp"
#include "support/helper.hpp"

namespace mwrg {

template <class Search>
class Wavefront {
 public:
  using Point = typename Search::Point;
  using Number = NumberOf<Point>;

  Wavefront(Solo<Search>& solo, unsigned lane_count)
      : solo_(solo),
        arena_(solo.arena),
        never_(arena_.limit()[0] + 1),
        goals_(std::move(solo.search.outbox.goals)),
        reached_(solo.level + 1),
        planned_(reached_) {
    arena_.make_all_arcs();
    for (const Vertex target : arena_.targets())
      first_level_ = std::min(first_level_, arena_.potential(target)[0]);
    const Number parts = 8 * std::max(lane_count - 1, 2u);
    for (Number low = 0; low < never_; low += 1 + std::max(low, solo.level) / parts)
      lows_.push_back(low);
    lows_.push_back(never_);
    bands_.resize(lows_.size() - 1);
    band(0).queue = std::move(solo.queue);
    for (unsigned lane = 0; lane < lane_count; ++lane) plan(lanes_.emplace_back(solo, lane_count));
  }

  void run() {
    const std::uint64_t before = solo_.watch.labels;
    std::deque<Helper> helpers(std::min<std::size_t>(solo_.request.threads, lanes_.size()) - 1);
    for (Helper& helper : helpers) helper.start([this](Watch& watch) { work(watch); });
    work(solo_.watch);
    for (Helper& helper : helpers) helper.wait();
    solo_.watch.labels = before + labels_;
  }

 private:
  struct alignas(64) Band {
    EventQueue<Point> queue;
    // On the level that it last settled.
    VertexRange owned;
  };

  struct alignas(64) Lane {
    Lane(Solo<Search>& solo, unsigned lane_count)
        : search(solo.request, solo.arena, solo.shared, solo.table, watch) {
      search.crowding = solo.search.crowding;
      search.crowding.shares = lane_count;
    }

    Watch* thread_watch = nullptr;
    Watch watch{[this](const Watch&) { thread_watch->look(); }};
    Search search;
    std::size_t known_goals = 0;
    // For each band of the round, the events that cheaper ones have passed on.
    std::vector<std::vector<Event<Point>>> passed;
    // The round's levels are below this.
    Number bound;
    std::uint64_t wanted_labels;
    // The mark of the last step that it has taken.
    alignas(64) std::atomic<std::uint64_t> progress = 0;
  };

  std::uint64_t mark(std::uint64_t round, std::size_t bands_done) const {
    return round * lows_.size() + bands_done;
  }

  Band& band(std::size_t number) {
    if (!bands_[number]) {
      bands_[number] = std::make_unique<Band>();
      bands_[number]->owned = {arena_.vertex_count(), arena_.vertex_count()};
    }
    return *bands_[number];
  }

  void work(Watch& watch) {
    try {
      while (take_round(next_round_++, watch)) {
      }
    } catch (...) {
      is_over_ = true;
      throw;
    }
  }

  // False if the search is over.
  bool await(const Lane& lane, std::uint64_t wanted, Watch& watch) const {
    for (unsigned tries = 0; lane.progress.load(std::memory_order_acquire) < wanted; ++tries) {
      if (is_over_) return false;
      if (tries < 1 << 10) continue;
      watch.look();
      if (tries < 1 << 11) {
        std::this_thread::yield();
      } else {
        std::this_thread::sleep_for(std::chrono::microseconds(50));
      }
    }
    return !is_over_;
  }

  bool take_round(std::uint64_t round, Watch& watch) {
    const std::size_t count = lanes_.size();
    Lane& lane = lanes_[round % count];
    const Lane& ahead = lanes_[(round + count - 1) % count];
    if (round >= count && !await(lane, mark(round - count + 1, 0), watch)) return false;
    lane.thread_watch = &watch;
    lane.watch.labels = 0;
    Number least_left = never_;
    for (std::size_t number = 0; number < lane.passed.size(); ++number) {
      if (round > 0 && !await(ahead, mark(round - 1, number + 1), watch)) return false;
      least_left = std::min(least_left, settle_band(lane, number));
      lane.progress.store(mark(round, number + 1), std::memory_order_release);
    }
    if (!await(ahead, mark(round, 0), watch)) return false;
    watch.labels += lane.watch.labels;
    conclude(lane, least_left);
    lane.progress.store(mark(round + 1, 0), std::memory_order_release);
    return true;
  }

  // Returns a level below which the band has nothing left.
  Number settle_band(Lane& lane, std::size_t number) {
    if (!bands_[number] && lane.passed[number].empty()) return never_;
    auto& [queue, owned] = band(number);
    for (const Event<Point>& event : lane.passed[number]) queue.push(event);
    lane.passed[number].clear();
    while (queue.open_below(lane.bound, lane.watch)) {
      const Number level = queue.level();
      move_down(owned.first, level - lows_[number]);
      move_down(owned.end, level - lows_[number + 1]);
      lane.search.settle_level(queue, level, owned);
      // Cheap bands must not run far ahead of the start's points, which prune them.
      if (lane.watch.labels > 4 * lane.wanted_labels) lane.bound = level + 1;
    }
    for (const Event<Point>& event : lane.search.outbox.events) {
      const Number cost = event.point[0] - arena_.potential(event.vertex)[0];
      std::size_t dearer = number + 1;
      while (lows_[dearer + 1] <= cost) ++dearer;
      lane.passed[dearer].push_back(event);
    }
    lane.search.outbox.events.clear();
    return queue.empty() ? never_ : queue.floor();
  }

  // To the first vertex whose potential is at most `most`.
  void move_down(Vertex& vertex, Number most) const {
    for (Vertex stride : {256, 16, 1}) {
      while (vertex >= stride && arena_.potential(vertex - stride)[0] <= most) vertex -= stride;
    }
  }

  // Rounds end one after another, so this needs no lock.
  void conclude(Lane& lane, Number least_left) {
    const std::uint64_t labels = lane.watch.labels;
    labels_ += labels;
    std::vector<Point>& found = lane.search.outbox.goals;
    goals_.insert(goals_.end(), found.begin(), found.end());
    found.clear();
    if (least_left >= never_) is_over_ = true;

    // Rounds that follow each other should be alike, since the longer holds up the shorter.
    const double width = static_cast<double>(std::max<Number>(lane.bound - reached_, 1));
    const double fitting = width * std::min(2.0, (lane.wanted_labels + 1.0) / (labels + 1.0));
    if (fitting >= 1.6 * width_ || fitting <= 0.6 * width_)
      width_ = static_cast<Number>(std::clamp(fitting + 0.5, 1.0, static_cast<double>(never_)));
    reached_ = std::max(reached_, lane.bound);
    // Levels grow crowded quickly, so the plan must not reach far beyond what has been seen.
    const auto parts = static_cast<Number>(4 * lanes_.size());
    width_ = std::min<Number>(width_, 1 + (reached_ - first_level_) / parts);
    if (labels > 4 * lane.wanted_labels) planned_ = reached_;
    planned_ = std::max(planned_, least_left);
    plan(lane);
  }

  // Makes the lane ready for its next round.
  void plan(Lane& lane) {
    for (; lane.known_goals < goals_.size(); ++lane.known_goals)
      lane.search.learn(goals_[lane.known_goals]);
    lane.bound = planned_ = std::min<Number>(planned_ + width_, never_);
    while (lows_[band_count_] < planned_) ++band_count_;
    lane.passed.resize(band_count_);
    // What is in progress is pruned late, so it stays a small share of all the work.
    lane.wanted_labels = std::max(solo_.labels_in_round(), labels_ / (64 * lanes_.size()));
  }

  Solo<Search>& solo_;
  const Arena<Point>& arena_;
  const Number never_;
  Number first_level_ = never_;
  // Each band's least cost, and then `never_`.
  std::vector<Number> lows_;
  std::vector<std::unique_ptr<Band>> bands_;
  std::deque<Lane> lanes_;
  alignas(64) std::atomic<bool> is_over_ = false;

  alignas(64) std::atomic<std::uint64_t> next_round_ = 0;
  std::vector<Point> goals_;
  // All levels below the first are settled, and all below the second are in some round.
  Number reached_;
  Number planned_;
  Number width_ = 1;
  std::size_t band_count_ = 1;
  std::uint64_t labels_ = 0;
};

}  // namespace mwrg
