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
