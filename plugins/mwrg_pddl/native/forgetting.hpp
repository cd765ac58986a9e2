// Clears the facts that nothing will read again. forgetting.py has the same, and says why it may.
#pragma once

#include "relaxation.hpp"

namespace mwrg::planning {

class Forgetting {
 public:
  Forgetting(const Task& task, std::vector<Word> watched)
      : task_(task), relaxed_(task, {}), watched_(std::move(watched)) {
    std::vector<Number> facts, queue, seen_for(task.claim_count() + 1, -1);
    const auto visit = [&](Lists::List claims, Number reader) {
      for (const Number claim : claims) {
        if (std::exchange(seen_for[claim], reader) != reader) queue.push_back(claim);
      }
    };
    for (Number action = 0; action < relaxed_.free; ++action) {
      facts.clear();
      for (const Number op : relaxed_.operators_of[action]) visit(relaxed_.needs[op], action);
      while (!queue.empty()) {
        const Number claim = queue.back();
        queue.pop_back();
        if (claim < task.literals) {
          facts.push_back(claim >> 1);
        } else {
          for (const Number op : relaxed_.given_by[claim]) visit(relaxed_.needs[op], action);
        }
      }
      task.spend(facts.size());
      reads_.add(facts);
    }
    readers_ = reads_.inverse(task.literals / 2);
  }

  void apply(Word* state) {
    reach_from(state);
    for (Number word = 0; word < task_.words; ++word) {
      for (Word rest = state[word] & ~watched_[word]; rest; rest &= rest - 1) {
        const Number fact = 64 * word + __builtin_ctzll(rest);
        if (!matters(fact)) state[word] &= ~bit_of(fact);
      }
    }
  }

 private:
  bool matters(Number fact) const {
    const auto is_applicable = [&](Number op) { return !missing_[op]; };
    const auto lacks_only_negations = [&](Number op) {
      const auto needs = relaxed_.needs[op];
      return std::all_of(needs.begin(), needs.end(), [&](Number claim) {
        return is_reached_[claim] || (claim < task_.literals && claim & 1);
      });
    };
    const auto readers = readers_[fact], blocked = relaxed_.needed_by[2 * fact + 1];
    return std::any_of(readers.begin(), readers.end(), is_applicable) ||
           (!is_reached_[2 * fact + 1] &&
            std::any_of(blocked.begin(), blocked.end(), lacks_only_negations));
  }

  void reach_from(const Word* state) {
    task_.spend(relaxed_.size());
    missing_ = relaxed_.need_counts;
    is_reached_.assign(relaxed_.goal + 1, false);
    queue_.clear();
    reach(relaxed_.start);
    for (const Number literal : relaxed_.read) {
      if (is_true(literal, state)) reach(literal);
    }
    for (std::size_t at = 0; at < queue_.size(); ++at) {
      for (const Number op : relaxed_.needed_by[queue_[at]]) {
        if (--missing_[op]) continue;
        for (const Number claim : relaxed_.gives[op]) reach(claim);
      }
    }
  }

  void reach(Number claim) {
    if (!std::exchange(is_reached_[claim], true)) queue_.push_back(claim);
  }

  const Task& task_;
  const Relaxation relaxed_;
  const std::vector<Word> watched_;
  Lists reads_, readers_;
  std::vector<Number> missing_, queue_;
  std::vector<std::uint8_t> is_reached_;
};

}  // namespace mwrg::planning
