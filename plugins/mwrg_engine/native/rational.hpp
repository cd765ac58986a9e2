// Exact arithmetic in 64 bits. What does not fit, or has no value, throws `Beyond`.
#pragma once

#include <cstdint>
#include <limits>
#include <numeric>

namespace mwrg {

// The state is left to Python.
struct Beyond {};

using Whole = std::int64_t;

inline void require(bool holds) {
  if (!holds) throw Beyond();
}

inline Whole plus(Whole x, Whole y) {
  require(!__builtin_add_overflow(x, y, &x));
  return x;
}

inline Whole times(Whole x, Whole y) {
  require(!__builtin_mul_overflow(x, y, &x));
  return x;
}

inline Whole common_factor(Whole x, Whole positive) { return std::gcd(x % positive, positive); }

// It is reduced only where that is needed, since division is slow.
struct Rational {
  Whole above = 0, below = 1;  // `below` is positive.

  Rational reduced() const {
    const Whole factor = below == 1 ? 1 : common_factor(above, below);
    return factor == 1 ? *this : Rational{above / factor, below / factor};
  }

  Rational inverse() const {
    require(above != 0);
    return above > 0 ? Rational{below, above} : Rational{-below, times(above, -1)};
  }

  Whole floor() const { return above / below - (above % below < 0); }
  double rough() const { return static_cast<double>(above) / static_cast<double>(below); }
};

inline Rational plus(Rational x, Rational y) {
  if (x.below == y.below) return {plus(x.above, y.above), x.below};
  if (x.above == 0 || y.above == 0) return x.above ? x : y;
  x = x.reduced(), y = y.reduced();
  const Whole factor = common_factor(x.below, y.below), rest = y.below / factor;
  return {plus(times(x.above, rest), times(y.above, x.below / factor)), times(x.below, rest)};
}

inline Rational times(Rational x, Rational y) {
  Rational product;
  if (!__builtin_mul_overflow(x.above, y.above, &product.above) &&
      !__builtin_mul_overflow(x.below, y.below, &product.below)) {
    return product;
  }
  x = x.reduced(), y = y.reduced();
  const Rational first = Rational{x.above, y.below}.reduced();
  const Rational second = Rational{y.above, x.below}.reduced();
  return {times(first.above, second.above), times(first.below, second.below)};
}

inline bool operator<(Rational x, Rational y) {
  return static_cast<__int128>(x.above) * y.below < static_cast<__int128>(y.above) * x.below;
}

inline bool operator==(Rational x, Rational y) { return !(x < y) && !(y < x); }

inline Rational minus(Rational x) { return {times(x.above, -1), x.below}; }

template <typename Number>
Number power(Number base, Whole exponent) {
  require(exponent >= 0);
  Number result{1};
  for (; exponent; exponent /= 2) {
    if (exponent % 2) result = times(result, base);
    if (exponent > 1) base = times(base, base);
  }
  return result;
}

}  // namespace mwrg
