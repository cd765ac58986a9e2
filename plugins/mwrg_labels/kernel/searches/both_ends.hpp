// Two dimensions on two threads, which work from the two ends of the frontier until they meet.
#pragma once

#include <mutex>

#include "searches/pair_search.hpp"
#include "searches/solo.hpp"

namespace mwrg {

template <class Number>
class BothEnds {
 public:
  BothEnds(const Request<Number>& request, LabelTable<Number>& table, Watch& watch)
      : request_(request),
        potentials_(request, watch),
        table_(table),
        watch_(watch),
        goals_{request.limits[1] + Number{1}, request.limits[0] + Number{1}} {}

  void run() {
    try {
      search_from(0, table_, watch_);
    } catch (const Stopped&) {
      helper_.stop();
      throw;
    }
    helper_.stop();
    watch_.labels += helper_.labels();
    for (Label label = far_points_ ? far_points_->size() : 0; label-- > 0;) {
      std::copy_n(far_points_->point(label), 2, table_.append(*request_.start));
      watch_.spend(1);
    }
  }

 private:
  // Threads compare notes each time they have settled this many labels.
  static constexpr std::uint64_t labels_between_meetings = 1 << 10;

  void search_from(std::size_t end, LabelTable<Number>& table, Watch& watch) {
    Solo<PairSearch<Number>> solo(request_, potentials_, end, table, watch);
    std::uint64_t next_meeting = 0;
    while (solo.advance()) {
      if (watch.labels < next_meeting) continue;
      next_meeting = watch.labels + labels_between_meetings;
      if (has_met(end, solo)) break;
      // A search that settles fewer labels than there are edges ends before help could arrive.
      if (end == 0 && !far_points_ && watch.labels > request_.game.edge_count) start_helper();
    }
    finished_ = true;
  }

  // The other end has found every point whose coordinate on this end's axis is its goal or more.
  bool has_met(std::size_t end, const Solo<PairSearch<Number>>& solo) {
    const std::lock_guard lock(mutex_);
    goals_[end] = solo.search.goal();
    return finished_ || solo.level >= goals_[1 - end];
  }

  void start_helper() {
    far_points_.emplace(request_.game.vertex_count, 2, true);
    helper_.start([this](Watch& watch) { search_from(1, *far_points_, watch); });
  }

  const Request<Number>& request_;
  const Potentials<Number> potentials_;
  LabelTable<Number>& table_;
  Watch& watch_;
  std::mutex mutex_;
  std::array<Number, 2> goals_;
  std::atomic<bool> finished_ = false;
  alignas(64) std::optional<LabelTable<Number>> far_points_;
  // Last, so that its thread ends before anything that it uses.
  Helper helper_;
};

}  // namespace mwrg
