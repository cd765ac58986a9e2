// The outcomes of one choice, and the tags of their edges.
#pragma once

#include "rational.hpp"
#include "row_table.hpp"

namespace mwrg {

class Distribution {
 public:
  Distribution(std::size_t words, std::size_t dimensions)
      : words_(words),
        dimensions_(dimensions),
        width_(words + 2 * dimensions),
        steps_(2 + 2 * dimensions),
        step_(2 + 2 * dimensions),
        sure_(dimensions) {}

  // For each tag: the action or -1, the fault, and the two numbers of each weight.
  const RowTable& steps() const { return steps_; }

  // The weight's fractions must be reduced.
  void add(const Word* state, const Rational* weight, Rational chance) {
    const std::size_t start = chances_.size() * width_;
    if (rows_.size() < start + width_) rows_.resize(2 * (start + width_));
    Word* row = &rows_[start];
    for (std::size_t i = 0; i < words_; ++i) *row++ = state[i];
    for (std::size_t i = 0; i < dimensions_; ++i) put(row + 2 * i, weight[i]);
    chances_.push_back(chance);
  }

  void clear() { chances_.clear(); }

  Tag tag_of(std::int32_t action, const Rational* weight) {
    return tag(action, false, [&](std::size_t i) { return weight[i]; });
  }

  // The choice's edge costs what every outcome costs, and an outcome's edge costs the rest.
  void write(Moves& moves, std::int32_t action, std::int32_t name) {
    if (chances_.size() > 1) merge();
    for (std::size_t i = 0; i < dimensions_; ++i) {
      sure_[i] = weight(0, i);
      for (std::size_t at = 1; at < chances_.size(); ++at)
        sure_[i] = std::min(sure_[i], weight(at, i));
    }
    moves.add_choice(tag_of(action, sure_.data()), name);
    const Rational likeliest = *std::max_element(chances_.begin(), chances_.end());
    for (std::size_t at = 0; at < chances_.size(); ++at) {
      if (chances_[at].above == 0) continue;
      const auto rest = [&](std::size_t i) {
        return plus(weight(at, i), minus(sure_[i])).reduced();
      };
      moves.add_outcome(tag(-1, chances_[at] < likeliest, rest), row(at), words_);
    }
  }

 private:
  static void put(Word* into, Rational number) {
    into[0] = static_cast<Word>(number.above);
    into[1] = static_cast<Word>(number.below);
  }

  const Word* row(std::size_t outcome) const { return &rows_[outcome * width_]; }

  Rational weight(std::size_t outcome, std::size_t dimension) const {
    const Word* pair = row(outcome) + words_ + 2 * dimension;
    return {static_cast<Whole>(pair[0]), static_cast<Whole>(pair[1])};
  }

  // Of outcomes with one state and one weight, the first gets all their chances, and the rest 0.
  void merge() {
    std::size_t size = 4;
    while (size < 2 * chances_.size()) size *= 2;
    slots_.assign(size, -1);
    for (std::size_t at = 0; at < chances_.size(); ++at) {
      std::size_t slot = hash_of(row(at), words_) & (size - 1);
      while (slots_[slot] >= 0 && !std::equal(row(at), row(at) + width_, row(slots_[slot]))) {
        slot = (slot + 1) & (size - 1);
      }
      if (slots_[slot] < 0) {
        slots_[slot] = static_cast<std::int32_t>(at);
      } else {
        chances_[slots_[slot]] = plus(chances_[slots_[slot]], chances_[at]);
        chances_[at] = {};
      }
    }
  }

  template <typename Weight>
  Tag tag(std::int32_t action, bool is_faulty, Weight weight) {
    step_[0] = static_cast<Word>(action);
    step_[1] = is_faulty;
    for (std::size_t i = 0; i < dimensions_; ++i) put(&step_[2 + 2 * i], weight(i));
    return steps_.add(step_.data());
  }

  std::size_t words_, dimensions_, width_;
  RowTable steps_;
  std::vector<Word> step_, rows_;  // An outcome's row is its state and its weight.
  std::vector<Rational> sure_, chances_;
  std::vector<std::int32_t> slots_;
};

}  // namespace mwrg
