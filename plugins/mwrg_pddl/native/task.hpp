// A planning task, as task.py describes it and packing.py packs it.
#pragma once

#include <algorithm>
#include <functional>
#include <utility>

#include "../../mwrg_engine/native/generator.hpp"
#include "lists.hpp"

namespace mwrg::planning {

using Cost = std::int64_t;
constexpr Cost kNever = INT64_MAX;

inline Word bit_of(Number fact) { return Word{1} << (fact & 63); }

inline bool is_true(Number literal, const Word* state) {
  return ((state[literal >> 7] >> (literal >> 1 & 63)) ^ literal) & 1;
}

// Numbers from packing.py, in which each list follows its length.
class Packed {
 public:
  explicit Packed(std::vector<std::int64_t> numbers) : numbers_(std::move(numbers)) {}

  bool has_more() const { return at_ < numbers_.size(); }
  Cost next_cost() { return numbers_.at(at_++); }
  Number next() { return static_cast<Number>(next_cost()); }

  const std::vector<Number>& next_list() {
    list_.resize(next());
    for (Number& entry : list_) entry = next();
    return list_;
  }

 private:
  std::vector<std::int64_t> numbers_;
  std::size_t at_ = 0;
  std::vector<Number> list_;
};

class Task {
 public:
  struct Change {
    Number condition, literals;  // Places in `claims`.
  };
  struct Span {
    Number first, last;
  };
  struct Action {
    Number precondition;
    Span outcomes;
  };

  Task(Packed packed, std::function<void()> checkpoint) : checkpoint_(std::move(checkpoint)) {
    const auto next_claims = [&] { return claims.add(packed.next_list()); };
    const auto next_span = [&](std::size_t first, const auto& read_one) {
      const Number count = packed.next();
      for (Number i = 0; i < count; ++i) read_one();
      return Span{static_cast<Number>(first), static_cast<Number>(first) + count};
    };
    const auto next_change = [&] {
      changes.push_back({next_claims(), next_claims()});
      for (Number i = 0; i < dimensions; ++i) costs.push_back(packed.next_cost());
    };
    const auto next_outcome = [&] { outcomes.push_back(next_span(changes.size(), next_change)); };
    literals = 2 * packed.next();
    words = packed.next();
    dimensions = packed.next();
    next_span(0, [&] { disjunctions.push_back(next_span(claims.size(), next_claims)); });
    goal = next_claims();
    next_span(0, [&] {
      actions.push_back({next_claims(), next_span(outcomes.size(), next_outcome)});
    });
  }

  Number claim_count() const { return literals + static_cast<Number>(disjunctions.size()); }
  const Cost* cost_of(Number change) const { return &costs[std::size_t{1} * change * dimensions]; }

  // Notes some work. Now and then this lets Python stop it, by an exception.
  void spend(std::size_t work) const {
    if ((spent_ += work) < 1'000'000) return;
    spent_ = 0;
    checkpoint_();
  }

  Number literals, words, dimensions, goal;
  Lists claims;
  std::vector<Span> disjunctions;  // Of `claims`.
  std::vector<Change> changes;
  std::vector<Cost> costs;
  std::vector<Span> outcomes;  // Of `changes`.
  std::vector<Action> actions;

 private:
  std::function<void()> checkpoint_;
  mutable std::size_t spent_ = 0;
};

// Which conditions hold in one state.
class Truth {
 public:
  explicit Truth(const Task& task) : task_(task), disjunctions_(task.disjunctions.size()) {}

  void look_at(const Word* state) {
    state_ = state;
    for (std::size_t i = 0; i < disjunctions_.size(); ++i) {
      auto [option, last] = task_.disjunctions[i];
      while (option < last && !holds(option)) ++option;
      disjunctions_[i] = option < last;
    }
    task_.spend(1 + disjunctions_.size());
  }

  bool holds(Number condition) const {
    for (const Number claim : task_.claims[condition]) {
      const Number disjunction = claim - task_.literals;
      if (disjunction < 0 ? !is_true(claim, state_) : !disjunctions_[disjunction]) return false;
    }
    return true;
  }

 private:
  const Task& task_;
  const Word* state_ = nullptr;
  std::vector<char> disjunctions_;
};

}  // namespace mwrg::planning
