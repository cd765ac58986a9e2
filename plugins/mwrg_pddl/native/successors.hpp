// A state's moves, for the engine. rules.py has the same in plain Python.
#pragma once

#include <optional>

#include "../../mwrg_engine/native/row_table.hpp"
#include "forgetting.hpp"
#include "twins.hpp"

namespace mwrg::planning {

class Successors : public Generator {
 public:
  // Without `watched`, nothing is forgotten beyond what is not `kept`.
  Successors(const Task& task, std::vector<Word> kept, std::vector<Word> watched, Twins twins)
      : Generator(task.words),
        steps(kCost + task.dimensions),
        task_(task),
        truth_(task),
        twins_(std::move(twins)),
        kept_(std::move(kept)),
        step_(steps.words()) {
    if (!watched.empty()) forgetting_.emplace(task, std::move(watched));
  }

  bool expand(const Word* state, Moves& moves) override {
    truth_.look_at(state);
    twins_.look_at(state, task_);
    task_.spend(task_.actions.size());
    for (Number action = 0; action < static_cast<Number>(task_.actions.size()); ++action) {
      if (truth_.holds(task_.actions[action].precondition) && !twins_.leaves_out(action)) {
        add_move(action, state, moves);
      }
    }
    return true;
  }

  void reduce(Word* state) {
    for (std::size_t word = 0; word < words; ++word) state[word] &= kept_[word];
    if (forgetting_) forgetting_->apply(state);
  }

  bool is_faulty(Tag tag) const { return steps.row(tag)[1]; }
  Cost weight_of(Tag tag) const { return static_cast<Cost>(steps.row(tag)[kCost]); }

  // What each tag stands for: its action or -1, whether it is faulty, and its costs.
  RowTable steps;

 private:
  static constexpr Number kCost = 2;

  // The action's edge carries what all its outcomes cost, and each outcome's edge the rest.
  void add_move(Number action, const Word* state, Moves& moves) {
    const auto [first, last] = task_.actions[action].outcomes;
    const Number dimensions = task_.dimensions;
    const std::size_t first_tag = moves.tags.size();
    moves.add_choice(0, action);
    costs_.assign(std::size_t{1} * (last - first) * dimensions, 0);
    least_.assign(dimensions, kNever);
    for (Number outcome = first; outcome < last; ++outcome) {
      Cost* cost = &costs_[(outcome - first) * dimensions];
      apply(task_.outcomes[outcome], moves.add_outcome(0, state, words), cost);
      for (Number i = 0; i < dimensions; ++i) least_[i] = std::min(least_[i], cost[i]);
    }
    moves.choices.back().tag = tag(action, false, least_.data());
    for (Number place = 0; last - first > 1 && place < last - first; ++place) {
      Cost* cost = &costs_[place * dimensions];
      for (Number i = 0; i < dimensions; ++i) cost[i] -= least_[i];
      moves.tags[first_tag + place] = tag(-1, place > 0, cost);
    }
  }

  void apply(Task::Span changes, Word* next, Cost* cost) {
    added_.clear();
    for (Number change = changes.first; change < changes.last; ++change) {
      if (!truth_.holds(task_.changes[change].condition)) continue;
      for (Number i = 0; i < task_.dimensions; ++i) cost[i] += task_.cost_of(change)[i];
      for (const Number literal : task_.claims[task_.changes[change].literals]) {
        if (literal & 1) {
          next[literal >> 7] &= ~bit_of(literal >> 1);
        } else {
          added_.push_back(literal >> 1);
        }
      }
    }
    for (const Number fact : added_) next[fact >> 6] |= bit_of(fact);
    task_.spend(words + changes.last - changes.first);
    reduce(next);
  }

  Tag tag(Number action, bool is_faulty, const Cost* cost) {
    step_[0] = static_cast<Word>(Cost{action});
    step_[1] = is_faulty;
    std::copy(cost, cost + task_.dimensions, &step_[kCost]);
    return steps.add(step_.data());
  }

  const Task& task_;
  Truth truth_;
  Twins twins_;
  const std::vector<Word> kept_;
  std::optional<Forgetting> forgetting_;
  std::vector<Word> step_;
  std::vector<Cost> costs_, least_;
  std::vector<Number> added_;
};

}  // namespace mwrg::planning
