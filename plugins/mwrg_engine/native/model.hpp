// A model of guarded commands. commands/model.py and commands/index.py say what the parts mean.
#pragma once

#include <unordered_map>

#include "evaluator.hpp"
#include "generator.hpp"

namespace mwrg {

struct Field {
  Whole read(const Word* state) const {
    return static_cast<Whole>((state[offset / 64] >> offset % 64 & mask) + static_cast<Word>(low));
  }

  void write(Word* state, Whole value) const {
    const Word bits = static_cast<Word>(value) - static_cast<Word>(low);
    state[offset / 64] = (state[offset / 64] & ~(mask << offset % 64)) | bits << offset % 64;
  }

  std::size_t offset;
  Word mask;
  Whole low, high;
};

using Costs = std::vector<std::pair<std::size_t, Expression>>;  // Each with its dimension.

struct Assignment {
  std::size_t variable;
  Expression value;
  Whole level;
};

struct Outcome {
  Expression probability;
  std::vector<Assignment> assignments;
  Costs costs;
};

struct Command {
  std::size_t rule, participant;
  Expression guard;
  std::vector<Outcome> outcomes;
  bool is_plain = false;  // It needs no partner, and has one outcome, with the probability 1.
  bool has_fixed_weight = false;
  mutable Tag tag = -1;  // If both hold, once it has been taken.
};

struct Rule {
  std::int32_t action;
  bool is_telling;      // Whether the action can name a vertex of chance.
  std::int32_t player;  // Or -1.
  std::size_t participants;
  Costs costs;
};

struct Model {
  using Numbers = std::vector<std::uint32_t>;

  void unpack(const Word* state, Whole* values) const {
    for (const Field& field : fields) *values++ = field.read(state);
  }

  // After its rule and the state's costs.
  void add(Command command) {
    const auto is_fixed = [&](const Costs& costs) {
      return std::all_of(costs.begin(), costs.end(),
                         [&](auto cost) { return evaluator.is_constant(cost.second); });
    };
    const Rule& rule = rules.at(command.rule);
    if (rule.participants == 1 && command.outcomes.size() == 1) {
      const Outcome& only = command.outcomes[0];
      command.is_plain = evaluator.is_constant(only.probability) &&
                         evaluator.real(only.probability, nullptr) == Rational{1};
      command.has_fixed_weight =
          is_fixed(state_costs) && is_fixed(rule.costs) && is_fixed(only.costs);
    }
    commands.push_back(std::move(command));
  }

  Evaluator evaluator;
  std::vector<Field> fields;
  std::vector<Rule> rules;
  std::vector<Command> commands;  // By rule and participant.
  Numbers always;
  std::vector<std::pair<std::size_t, std::unordered_map<Whole, Numbers>>> where;
  Costs state_costs;
  std::vector<bool> is_opponent;  // For each player.
  Expression player2 = 0;         // If there are none.
  std::size_t dimensions = 0;
  Whole unit = 0;
  bool has_levels = false, lets_writes_clash = false;
};

}  // namespace mwrg
