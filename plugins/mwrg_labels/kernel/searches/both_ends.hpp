// Two dimensions on two threads, which work from the two ends of the frontier until they meet.
// With `--epsilon` the far end is searched exactly, and its points are thinned afterwards.
#pragma once

#include <mutex>

#include "searches/mirror.hpp"
#include "searches/pair_search.hpp"
#include "searches/solo.hpp"

namespace mwrg {

template <class Number>
class BothEnds {
 public:
  static bool suits(const Request<Number>& request, const Potentials<Number>& potentials) {
    if (request.game.penalties || request.until != Until::exhausted || request.keep_labels)
      return false;
    const Tolerance tolerance(request.epsilon_parts);
    // Player 2 can make the limit far too high, so the first point is likely to end all crowding.
    // The choice must not follow the threads, since each search samples in its own way.
    if (PairSearch<Number>::may_crowd(tolerance, potentials.limits[1] + Number{1})) {
      return !Mirror<Number>::exists(request) &&
             !PairSearch<Number>::may_crowd(tolerance, potentials.axes[1].to_target() << 2);
    }
    // It keeps two threads busy, and a wavefront any number.
    return request.threads > 1 && (request.threads <= 3 || sizeof(Number) > 8);
  }

  BothEnds(const Request<Number>& request, const Potentials<Number>& potentials,
           LabelTable<Number>& table, Watch& watch)
      : request_(request),
        potentials_(potentials),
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
    const Tolerance tolerance(request_.epsilon_parts);
    for (Label label = far_points_ ? far_points_->size() : 0; label-- > 0;) {
      watch_.spend(1);
      const Number* point = far_points_->point(label);
      if (point[1] >= goals_[0]) continue;
      goals_[0] = point[1] - tolerance.spare(point[1]);
      std::copy_n(point, 2, table_.append(*request_.start));
    }
  }

 private:
  // Threads compare notes each time they have settled this many labels.
  static constexpr std::uint64_t labels_between_meetings = 1 << 10;

  void search_from(std::size_t end, LabelTable<Number>& table, Watch& watch) {
    Request<Number> request = request_;
    if (end == 1) request.epsilon_parts = 0;
    Solo<PairSearch<Number>> solo(request, potentials_, end, table, watch);
    std::uint64_t next_meeting = 0;
    while (solo.advance()) {
      if (watch.labels < next_meeting) continue;
      next_meeting = watch.labels + labels_between_meetings;
      if (has_met(end, solo)) break;
      // A search that settles fewer labels than there are edges ends before help could arrive.
      const bool is_long = watch.labels > request.game.edge_count;
      if (end == 0 && !far_points_ && is_long && request.threads > 1) start_helper();
    }
    const std::lock_guard lock(mutex_);
    goals_[end] = solo.search.goal();
    finished_ = true;
  }

  // The other end has found every point whose coordinate on this end's axis is its goal or more.
  // A search that may yet turn to merging goes on, as it would without help.
  bool has_met(std::size_t end, const Solo<PairSearch<Number>>& solo) {
    const std::lock_guard lock(mutex_);
    goals_[end] = solo.search.goal();
    return !solo.search.may_crowd() && (finished_ || solo.level >= goals_[1 - end]);
  }

  void start_helper() {
    far_points_.emplace(request_.game.vertex_count, 2, true);
    helper_.start([this](Watch& watch) { search_from(1, *far_points_, watch); });
  }

  const Request<Number>& request_;
  const Potentials<Number>& potentials_;
  LabelTable<Number>& table_;
  Watch& watch_;
  std::mutex mutex_;
  std::array<Number, 2> goals_;
  bool finished_ = false;
  alignas(64) std::optional<LabelTable<Number>> far_points_;
  // Last, so that its thread ends before anything that it uses.
  Helper helper_;
};

}  // namespace mwrg
