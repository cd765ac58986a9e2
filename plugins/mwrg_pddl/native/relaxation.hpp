// A task in which a claim, once true, stays true. relaxation.py has the same in plain Python.
#pragma once

#include "task.hpp"

namespace mwrg::planning {

// Operator i, for each action i, is what that action does under no further condition.
struct Relaxation {
  // `picks` has the one outcome that counts for each action. If it is empty, all count.
  Relaxation(const Task& task, const std::vector<Number>& picks)
      : start(task.claim_count()), goal(start + 1), free(static_cast<Number>(task.actions.size())) {
    std::vector<Task::Span> counted;
    std::vector<Number> brought;
    Lists all_gives;
    for (Number action = 0; action < free; ++action) {
      auto [first, last] = task.actions[action].outcomes;
      if (!picks.empty()) last = (first += std::min(picks.at(action), last - first - 1)) + 1;
      counted.push_back({first, last});
      brought.clear();
      costs.resize(costs.size() + task.dimensions, kNever);
      for (Number outcome = first; outcome < last; ++outcome) {
        const Number change = task.outcomes[outcome].first;
        const auto literals = task.claims[task.changes[change].literals];
        brought.insert(brought.end(), literals.begin(), literals.end());
        Cost* least = &costs[costs.size() - task.dimensions];
        for (Number i = 0; i < task.dimensions; ++i) {
          least[i] = std::min(least[i], task.cost_of(change)[i]);
        }
      }
      all_gives.add(brought);
      add_needs(action, {task.claims[task.actions[action].precondition]});
    }
    costs.resize(costs.size() + task.dimensions, 0);
    for (Number action = 0; action < free; ++action) {
      const auto precondition = task.claims[task.actions[action].precondition];
      for (Number outcome = counted[action].first; outcome < counted[action].last; ++outcome) {
        const auto [first, last] = task.outcomes[outcome];
        for (Number change = first + 1; change < last; ++change) {
          all_gives.add(task.claims[task.changes[change].literals]);
          add_needs(action, {precondition, task.claims[task.changes[change].condition]});
        }
      }
    }
    for (Number claim = task.literals; claim < start; ++claim) {
      const auto [first, last] = task.disjunctions[claim - task.literals];
      for (Number option = first; option < last; ++option) {
        all_gives.add(std::vector<Number>{claim});
        add_needs(free, {task.claims[option]});
      }
    }
    all_gives.add(std::vector<Number>{goal});
    add_needs(free, {task.claims[task.goal]});
    index(task, all_gives);
  }

  std::size_t size() const { return needs.entries() + gives.entries() + goal; }

  const Number start, goal;  // Two more claims. The first is always true.
  const Number free;         // The action of operators that stand for none.
  Lists needs, gives, needed_by, given_by, operators_of;
  std::vector<Number> action_of, need_counts;
  std::vector<Number> read;  // The literals that some operator needs.
  std::vector<Cost> costs;   // For each action and dimension.

 private:
  static void tidy(std::vector<Number>& claims) {
    std::sort(claims.begin(), claims.end());
    claims.erase(std::unique(claims.begin(), claims.end()), claims.end());
  }

  void add_needs(Number action, std::initializer_list<Lists::List> conditions) {
    std::vector<Number> claims;
    for (const auto list : conditions) claims.insert(claims.end(), list.begin(), list.end());
    tidy(claims);
    if (claims.empty()) claims.push_back(start);
    need_counts.push_back(needs[needs.add(claims)].size());
    action_of.push_back(action);
  }

  void index(const Task& task, const Lists& all_gives) {
    needed_by = needs.inverse(goal + 1);
    std::vector<Number> claims;
    Lists actions;
    for (Number op = 0; op < needs.size(); ++op) {
      claims.clear();
      for (const Number claim : all_gives[op]) {
        if (claim == goal || needed_by[claim].size()) claims.push_back(claim);
      }
      tidy(claims);
      gives.add(claims);
      actions.add(Lists::List{&action_of[op], &action_of[op] + 1});
    }
    given_by = gives.inverse(goal + 1);
    operators_of = actions.inverse(free + 1);
    for (Number literal = 0; literal < task.literals; ++literal) {
      if (needed_by[literal].size()) read.push_back(literal);
    }
  }
};

}  // namespace mwrg::planning
