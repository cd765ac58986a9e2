// The moves of a state, as commands/moves.py gives them. Whatever is wrong, Python reports.
#pragma once

#include <cmath>

#include "distribution.hpp"
#include "model.hpp"

namespace mwrg {

class Commands : public Generator {
 public:
  Commands(std::size_t words, std::vector<Field> fields, std::size_t dimensions)
      : Generator(words),
        distribution(words, dimensions),
        values_(fields.size()),
        staged_(fields.size()),
        written_(fields.size()),
        following_(words),
        of_state_(dimensions) {
    model.fields = std::move(fields);
    model.dimensions = dimensions;
  }

  bool expand(const Word* state, Moves& moves) override {
    try {
      state_ = state;
      work_left_ = most_work;
      model.unpack(state, values_.data());
      find_enabled();
      find_firings();
      moves.is_player2 = is_player2();
      add_choices(moves);
      return true;
    } catch (const Beyond&) {
      return false;
    }
  }

  Model model;
  Distribution distribution;

 private:
  // Python takes over a state with more choices and outcomes, as it can be stopped midway.
  static constexpr std::size_t most_work = 1 << 20;

  struct Firing {
    const Rule* rule;
    std::size_t first;  // Of its commands in `fired_`.
  };
  struct Possible {
    const Outcome* outcome;
    Rational chance;
  };

  // Counts through the ways to pick one place from each span between two `bounds`.
  struct Picks {
    void start() { places.assign(bounds.begin(), bounds.end() - 1); }

    bool advance() {
      for (std::size_t i = places.size(); i-- > 0; places[i] = bounds[i]) {
        if (++places[i] < bounds[i + 1]) return true;
      }
      return false;
    }

    std::vector<std::size_t> bounds, places;
  };

  Whole whole(Expression expression) const {
    return model.evaluator.whole(expression, values_.data());
  }
  Rational real(Expression expression) const {
    return model.evaluator.real(expression, values_.data());
  }

  void find_enabled() {
    enabled_.clear();
    const auto try_all = [&](const Model::Numbers& numbers) {
      for (const auto number : numbers) {
        if (whole(model.commands[number].guard)) enabled_.push_back(&model.commands[number]);
      }
    };
    try_all(model.always);
    for (const auto& [variable, by_value] : model.where) {
      if (const auto found = by_value.find(values_[variable]); found != by_value.end())
        try_all(found->second);
    }
    if (!model.where.empty()) std::sort(enabled_.begin(), enabled_.end());
  }

  void find_firings() {
    firings_.clear();
    fired_.clear();
    for (std::size_t at = 0; at < enabled_.size();) {
      const std::size_t number = enabled_[at]->rule;
      const Rule& rule = model.rules[number];
      if (rule.participants == 1) {
        firings_.push_back({&rule, fired_.size()});
        fired_.push_back(enabled_[at++]);
        continue;
      }
      picks_.bounds.assign(1, at);
      for (++at; at < enabled_.size() && enabled_[at]->rule == number; ++at) {
        if (enabled_[at]->participant != enabled_[at - 1]->participant) picks_.bounds.push_back(at);
      }
      if (picks_.bounds.size() < rule.participants) continue;
      picks_.bounds.push_back(at);
      picks_.start();
      do {
        require(--work_left_);
        firings_.push_back({&rule, fired_.size()});
        for (const std::size_t place : picks_.places) fired_.push_back(enabled_[place]);
      } while (picks_.advance());
    }
  }

  bool is_player2() const {
    if (model.is_opponent.empty()) return whole(model.player2);
    std::int32_t owner = -1;
    for (const Firing& firing : firings_) {
      if (firing.rule->player < 0) continue;
      require(owner < 0 || owner == firing.rule->player);
      owner = firing.rule->player;
    }
    require(owner >= 0 || firings_.size() < 2);
    return model.is_opponent[std::max(owner, 0)];
  }

  void add_choices(Moves& moves) {
    if (firings_.empty()) return;
    std::fill(of_state_.begin(), of_state_.end(), Rational());
    add_costs(model.state_costs, of_state_);
    uses_.resize(model.rules.size());
    for (const Firing& firing : firings_) uses_[firing.rule->action] = 0;
    for (const Firing& firing : firings_) ++uses_[firing.rule->action];
    std::int32_t number = 0;
    for (const auto& [rule, first] : firings_) {
      const bool is_telling = rule->is_telling && uses_[rule->action] == 1;
      if (fired_[first]->is_plain) {
        add_plain(*rule, *fired_[first], moves);
      } else {
        distribute(*rule, &fired_[first]);
        distribution.write(moves, rule->action, is_telling ? rule->action : ~number);
      }
      ++number;
    }
  }

  // A short cut for what most commands are.
  void add_plain(const Rule& rule, const Command& command, Moves& moves) {
    const Outcome& outcome = command.outcomes[0];
    Tag tag = command.tag;
    if (tag < 0) {
      weight_ = of_state_;
      add_costs(rule.costs, weight_);
      add_costs(outcome.costs, weight_);
      for (Rational& amount : weight_) amount = as_weight(amount);
      tag = distribution.tag_of(rule.action, weight_.data());
      if (command.has_fixed_weight) command.tag = tag;
    }
    assignments_.clear();
    for (const Assignment& assignment : outcome.assignments) assignments_.push_back(&assignment);
    moves.add_choice(tag, 0);
    update(moves.add_outcome(tag, state_, words));
  }

  void distribute(const Rule& rule, const Command* const* commands) {
    of_rule_ = of_state_;
    add_costs(rule.costs, of_rule_);
    possible_.clear();
    picks_.bounds.assign(1, 0);
    for (std::size_t i = 0; i < rule.participants; ++i) add_possible(*commands[i]);
    distribution.clear();
    picks_.start();
    do add_outcome();
    while (picks_.advance());
  }

  void add_costs(const Costs& costs, std::vector<Rational>& weight) const {
    for (const auto& [dimension, amount] : costs)
      weight[dimension] = plus(weight[dimension], real(amount));
  }

  void add_possible(const Command& command) {
    double total = 0;
    for (const Outcome& outcome : command.outcomes) {
      const Rational chance = real(outcome.probability);
      require(chance.above >= 0);
      if (chance.above) possible_.push_back({&outcome, chance});
      total += chance.rough();
    }
    require(std::abs(total - 1) < 0.999e-5);  // Nearer to the tolerance, Python decides exactly.
    picks_.bounds.push_back(possible_.size());
  }

  void add_outcome() {
    require(--work_left_);
    Rational chance{1};
    weight_ = of_rule_;
    assignments_.clear();
    for (const std::size_t place : picks_.places) {
      const Outcome& outcome = *possible_[place].outcome;
      chance = times(chance, possible_[place].chance);
      add_costs(outcome.costs, weight_);
      for (const Assignment& assignment : outcome.assignments) assignments_.push_back(&assignment);
    }
    for (Rational& amount : weight_) amount = as_weight(amount);
    for (std::size_t i = 0; i < words; ++i) following_[i] = state_[i];
    update(following_.data());
    distribution.add(following_.data(), weight_.data(), chance);
  }

  Rational as_weight(Rational amount) const {
    require(amount.above >= 0);
    if (amount.below == 1) return amount;
    if (model.unit) amount = {-minus(times(amount, Rational{model.unit})).floor(), model.unit};
    amount = amount.reduced();
    Whole rest = amount.below >> __builtin_ctzll(amount.below);
    while (rest % 5 == 0) rest /= 5;
    require(rest == 1);
    return amount;
  }

  // Carries `assignments_` out on a copy of the state.
  void update(Word* following) {
    if (model.has_levels) {
      const auto by_level = [](const Assignment* x, const Assignment* y) {
        return x->level < y->level;
      };
      std::stable_sort(assignments_.begin(), assignments_.end(), by_level);
    }
    const Whole* seen = values_.data();
    ++round_;
    for (std::size_t at = 0; at < assignments_.size(); ++at) {
      const auto& [variable, expression, level] = *assignments_[at];
      if (at && level != assignments_[at - 1]->level) {
        model.unpack(following, staged_.data());
        seen = staged_.data();
        ++round_;
      }
      const Field& field = model.fields[variable];
      const Whole value = model.evaluator.whole(expression, seen);
      require(field.low <= value && value <= field.high);
      require(written_[variable] != round_ || model.lets_writes_clash ||
              field.read(following) == value);
      written_[variable] = round_;
      field.write(following, value);
    }
  }

  const Word* state_ = nullptr;
  std::size_t work_left_ = 0;
  std::uint64_t round_ = 0;
  std::vector<Whole> values_, staged_;
  std::vector<std::uint64_t> written_;  // For each variable, the last round that has set it.
  std::vector<Word> following_;
  std::vector<Rational> of_state_, of_rule_, weight_;
  std::vector<const Command*> enabled_, fired_;
  std::vector<Firing> firings_;
  std::vector<std::uint32_t> uses_;  // For each action.
  std::vector<Possible> possible_;
  std::vector<const Assignment*> assignments_;
  Picks picks_;
};

}  // namespace mwrg
