// One vertex with any number of dimensions. Labels and options are swept in ascending order, so
// what has been swept needs comparing only in the coordinates after the first.
#pragma once

#include "front.hpp"
#include "vertex.hpp"

namespace packed {

template <std::size_t Size>
class SweepCheck {
 public:
  explicit SweepCheck(Vertex& vertex) : at_(vertex) {}

  void run() {
    const Arena& arena = at_.arena;
    const bool combines = arena.is_player2(at_.number) || arena.is_permissive;
    labels_.reset(size());
    beyond_.reset(size());
    offered_.resize(std::max(offered_.size(), at_.edges.size));
    for (std::size_t edge = 0; edge < at_.edges.size; ++edge) offered_[edge].reset(size());
    swept_ = 0;
    options_.clear();
    list_options(0, at_.edges.size);

    if (arena.is_target(at_.number)) {
      sweep_labels(0);
      require(is_covered(Numbers(size(), 0).data()));
    }
    std::size_t supported = at_.claim.ensures && !arena.is_target(at_.number) ? 0 : at_.own.size;
    for (std::size_t next = 0;; ++next) {
      for (; supported < at_.own.size; ++supported) {
        const Number* label = at_.own[supported];
        if (next < options_.size() && precedes(options_[next].point, label, size() + 1)) break;
        require(combines ? is_combined(label) : is_offered(label, next));
      }
      if (next == options_.size()) break;
      const auto [point, edge] = options_[next];
      sweep_labels(point[0]);
      at_.spend(1 + labels_.size() / 16);
      // An earlier option of the same edge that covers this one has made better points.
      if (combines && !offered_[edge].add(point)) continue;
      if (!combines) require(is_covered(point));
      if (!combines || is_known(point)) continue;
      arena.is_player2(at_.number) ? require_joins(point, edge) : require_sets(point, edge);
    }
    sweep_labels(infinite);
  }

 private:
  struct Option {
    const Number* point;
    std::size_t edge;
  };

  std::size_t size() const { return Size > 0 ? Size : at_.dimensions; }

  // Appends the options of some edges, in ascending order with their ranks.
  void list_options(std::size_t first, std::size_t end) {
    if (end - first == 1) {
      const Row& row = at_.options[first];
      for (std::size_t place = 0; place < row.size; ++place)
        options_.push_back({row[place], first});
    }
    if (end - first <= 1) return;
    const std::size_t begin = options_.size();
    list_options(first, (first + end) / 2);
    const std::size_t middle = options_.size();
    list_options((first + end) / 2, end);
    std::inplace_merge(options_.begin() + begin, options_.begin() + middle, options_.end(),
                       [&](const Option& left, const Option& right) {
                         return precedes(left.point, right.point, size() + 1);
                       });
  }

  // No label may be covered by an earlier one.
  void sweep_labels(Number level) {
    for (; swept_ < at_.own.size && at_.own[swept_][0] <= level; ++swept_) {
      require(labels_.add(at_.own[swept_]));
      at_.spend(1 + labels_.size() / 16);
    }
  }

  // Covered, as far as can be told without a search through the claim.
  bool is_known(const Number* point) { return labels_.covers(point) || beyond_.covers(point); }

  // For a point of the current level.
  bool is_covered(const Number* point) {
    if (is_known(point)) return true;
    const Number* found = at_.beyond(point);
    at_.spend(1 + at_.claim.beyond.size() / 64);
    if (!found) return false;
    // The next points that are beyond often lie near this one.
    lowered_.resize(size());
    for (std::size_t axis = 0; axis < size(); ++axis)
      lowered_[axis] = found[axis] - at_.own.potential[axis];
    beyond_.add(lowered_.data());
    return true;
  }

  // As a rule, a label is the very option that precedes it.
  bool is_offered(const Number* label, std::size_t preceding) {
    for (; preceding > 0; at_.spend(1)) {
      if (at_most(options_[--preceding].point, label, size())) return true;
    }
    return false;
  }

  bool is_combined(const Number* label) {
    at_.spend(at_.edges.size);
    if (at_.arena.may_block(at_.number)) return least_penalty(label) <= label[size() - 1];
    for (std::size_t edge = 0; edge < at_.edges.size; ++edge) {
      if (!offered_[edge].covers(label)) return false;
    }
    return at_.edges.size > 0;
  }

  // Within a budget for the costs, a best set allows the edges that need up to some penalty.
  Number least_penalty(const Number* budget) {
    needs_.clear();
    for (std::size_t edge = 0; edge < at_.edges.size; ++edge) {
      const Number need = offered_[edge].least(budget);
      if (need < infinite) needs_.emplace_back(need, at_.arena.penalty(at_.edges[edge]));
    }
    std::sort(needs_.begin(), needs_.end());
    Number blocked = at_.arena.all_blocked(at_.number), least = infinite;
    for (const auto& [need, penalty] : needs_) least = std::min(least, need + (blocked -= penalty));
    return least;
  }

  // Player 2's new points join the new option with one of each other edge. Joining only raises a
  // point, so one that is covered needs no more of it.
  void require_joins(const Number* option, std::size_t own_edge) {
    at_.spend(at_.edges.size);
    for (std::size_t edge = 0; edge < at_.edges.size; ++edge) {
      if (offered_[edge].empty()) return;
    }
    open_.assign(option, option + size());
    for (std::size_t edge = 0; edge < at_.edges.size && !open_.empty(); ++edge) {
      if (edge == own_edge) continue;
      partial_.swap(open_);
      open_.clear();
      minimal_.reset(size());
      for (std::size_t at = 0; at < partial_.size(); at += size()) {
        for_each_join(&partial_[at], edge, [&](const Number* join) {
          if (!is_known(join) && minimal_.add(join)) open_.insert(open_.end(), join, join + size());
        });
      }
    }
    for (std::size_t at = 0; at < open_.size(); at += size()) require(is_covered(&open_[at]));
  }

  // Player 1's new points allow the new option, and raise its costs to those of any other options.
  void require_sets(const Number* option, std::size_t own_edge) {
    const std::size_t last = size() - 1;
    open_.assign(option, option + size());
    for (std::size_t edge = 0; edge < at_.edges.size && size() > 2; ++edge) {
      if (edge == own_edge) continue;
      // With one cost in the middle, the join of several is one of them.
      partial_.assign(open_.begin(), size() == 3 ? open_.begin() + 3 : open_.end());
      for (std::size_t at = 0; at < partial_.size(); at += size()) {
        for_each_join(&partial_[at], edge, [&](const Number* join) {
          if (is_known(join) || is_listed(join)) return;
          open_.insert(open_.end(), join, join + last);
          open_.push_back(option[last]);
        });
      }
    }
    for (std::size_t at = 0; at < open_.size(); at += size()) {
      open_[at + last] = least_penalty(&open_[at]);
      require(is_covered(&open_[at]));
      at_.spend(at_.edges.size);
    }
  }

  bool is_listed(const Number* budget) {
    at_.spend(open_.size() / 64);
    for (std::size_t at = 0; at < open_.size(); at += size()) {
      if (std::equal(budget, budget + size() - 1, &open_[at])) return true;
    }
    return false;
  }

  template <class Visit>
  void for_each_join(const Number* point, std::size_t edge, Visit visit) {
    joins_.clear();
    offered_[edge].join(point, joins_);
    for (std::size_t at = 0; at < joins_.size(); at += size()) visit(&joins_[at]);
    at_.spend(1 + joins_.size());
  }

  Vertex& at_;
  std::vector<Option> options_;
  // What has been swept: how many labels, which, and each edge's options.
  std::size_t swept_ = 0;
  Front<Size> labels_;
  std::vector<Front<Size>> offered_;
  // Points that are known to be beyond the claim.
  Front<Size> beyond_;

  // Kept between calls for their memory only.
  Front<Size> minimal_;
  Numbers open_, partial_, joins_, lowered_;
  std::vector<std::pair<Number, Number>> needs_;
};

}  // namespace packed
