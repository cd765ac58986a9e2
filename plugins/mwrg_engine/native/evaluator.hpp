// The value of an expression in a state, as commands/evaluation.py gives it, or else `Beyond`.
#pragma once

#include <algorithm>
#include <type_traits>
#include <vector>

#include "rational.hpp"

namespace mwrg {

// In the order of commands/compiling.py.
enum class Operation : std::uint8_t {
  beyond,
  constant,
  variable,
  within,
  negation,
  all,
  any,
  cases,
  equal,
  less,
  at_most,
  minus,
  sum,
  product,
  inverse,
  min,
  max,
  floor,
  whole,
  modulo,
  power,
};

using Expression = std::int32_t;

class Evaluator {
 public:
  // A constant is a / b, and a variable has the number a. `within` tests whether the variable that
  // is its one part lies from a to b.
  Expression add(Operation operation, bool is_real, const std::vector<Expression>& parts, Whole a,
                 Whole b) {
    const auto first = operation == Operation::within ? parts.at(0) : parts_.size();
    nodes_.push_back({operation, is_real, static_cast<std::uint32_t>(first),
                      static_cast<std::uint32_t>(parts.size()), a, b});
    parts_.insert(parts_.end(), parts.begin(), parts.end());
    return static_cast<Expression>(nodes_.size() - 1);
  }

  bool is_real(Expression expression) const { return nodes_.at(expression).is_real; }

  bool is_constant(Expression expression) const {
    return nodes_.at(expression).operation == Operation::constant;
  }

  // The variable's number if the expression is just one, or else -1.
  std::ptrdiff_t variable(Expression expression) const {
    return nodes_.at(expression).operation == Operation::variable ? nodes_[expression].a : -1;
  }

  // For a whole number, or a truth value as 0 or 1.
  Whole whole(Expression expression, const Whole* state) const {
    const Node& node = nodes_[expression];
    switch (node.operation) {
      case Operation::within:
        return node.a <= state[node.first] && state[node.first] <= node.b;
      case Operation::variable:
        return state[node.a];
      case Operation::constant:
        return node.a;
      default:
        return compound(node, state);
    }
  }

  // For any number.
  Rational real(Expression expression, const Whole* state) const {
    const Node& node = nodes_[expression];
    if (!node.is_real) return {whole(expression, state), 1};
    return node.operation == Operation::constant ? Rational{node.a, node.b} : fraction(node, state);
  }

 private:
  struct Node {
    Operation operation;
    bool is_real;
    std::uint32_t first, count;
    Whole a, b;
  };

  template <typename Number>
  Number part(const Node& node, std::uint32_t place, const Whole* state) const {
    if constexpr (std::is_same_v<Number, Whole>) {
      return whole(parts_[node.first + place], state);
    } else {
      return real(parts_[node.first + place], state);
    }
  }

  Whole compound(const Node& node, const Whole* state) const {
    const Expression* parts = parts_.data() + node.first;
    switch (node.operation) {
      case Operation::negation:
        return !whole(parts[0], state);
      case Operation::all:
      case Operation::any: {
        const Whole deciding = node.operation == Operation::any;
        for (std::uint32_t place = 0; place < node.count; ++place) {
          if (whole(parts[place], state) == deciding) return deciding;
        }
        return !deciding;
      }
      case Operation::equal:
      case Operation::less:
      case Operation::at_most:
        return nodes_[parts[0]].is_real || nodes_[parts[1]].is_real ? compare<Rational>(node, state)
                                                                    : compare<Whole>(node, state);
      case Operation::floor:
        return real(parts[0], state).floor();
      case Operation::whole:
        return as_whole(real(parts[0], state));
      case Operation::modulo: {
        const Whole number = whole(parts[0], state), divisor = whole(parts[1], state);
        require(divisor > 0);
        return number % divisor + (number % divisor < 0 ? divisor : 0);
      }
      case Operation::power:
        return power(whole(parts[0], state), whole(parts[1], state));
      default:
        return arithmetic<Whole>(node, state);
    }
  }

  Rational fraction(const Node& node, const Whole* state) const {
    if (node.operation == Operation::inverse) return part<Rational>(node, 0, state).inverse();
    if (node.operation != Operation::power) return arithmetic<Rational>(node, state);
    const Rational base = part<Rational>(node, 0, state);
    const Whole exponent = as_whole(part<Rational>(node, 1, state));
    return exponent < 0 ? power(base.inverse(), times(exponent, -1)) : power(base, exponent);
  }

  static Whole as_whole(Rational number) {
    require(number.above % number.below == 0);
    return number.above / number.below;
  }

  template <typename Number>
  bool compare(const Node& node, const Whole* state) const {
    const Number left = part<Number>(node, 0, state), right = part<Number>(node, 1, state);
    if (node.operation == Operation::equal) return left == right;
    return node.operation == Operation::less ? left < right : !(right < left);
  }

  template <typename Number>
  Number arithmetic(const Node& node, const Whole* state) const {
    require(node.operation != Operation::beyond);
    if (node.operation == Operation::cases) {
      std::uint32_t place = 0;
      while (place + 1 < node.count && !part<Whole>(node, place, state)) place += 2;
      return part<Number>(node, std::min(place + 1, node.count - 1), state);
    }
    Number result = part<Number>(node, 0, state);
    for (std::uint32_t place = 1; place < node.count; ++place) {
      const Number next = part<Number>(node, place, state);
      switch (node.operation) {
        case Operation::sum:
          result = plus(result, next);
          break;
        case Operation::product:
          result = times(result, next);
          break;
        case Operation::min:
          result = std::min(result, next);
          break;
        default:
          result = std::max(result, next);
      }
    }
    return node.operation == Operation::minus ? times(result, Number{-1}) : result;
  }

  std::vector<Node> nodes_;
  std::vector<Expression> parts_;
};

}  // namespace mwrg
