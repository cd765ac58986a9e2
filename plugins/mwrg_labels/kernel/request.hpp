// What a search is given: a view of the game's columns, and the question.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

namespace mwrg {

using Vertex = std::uint32_t;
using Edge = std::uint32_t;
inline constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

// A number for each edge: the sum, over the terms, of (column[edge] / divisor) * 2^shift.
// Several terms spell a number of more than 64 bits, or a vector under the lexicographic order.
struct Amounts {
  struct Term {
    const std::int64_t* column;
    std::int64_t divisor;
    unsigned shift;
  };
  std::vector<Term> terms;

  template <class Number>
  Number at(Edge edge) const {
    Number total{};
    for (const Term& term : terms) {
      std::int64_t value = term.column[edge];
      if (term.divisor > 1) [[unlikely]]
        value /= term.divisor;
      total = total + (static_cast<Number>(value) << term.shift);
    }
    return total;
  }
};

struct Game {
  Vertex vertex_count;
  Edge edge_count;
  const Vertex* tails;
  const Vertex* heads;
  const std::uint8_t* is_player2;
  const std::uint8_t* is_target;
  std::vector<Amounts> weights;
  // In a permissive game, what blocking an edge adds to the last dimension.
  std::optional<Amounts> penalties;
};

enum class Until { exhausted, first_level, first_point };

// Tests take small games down the paths of large ones. A `hurried` search turns to the mirror and
// to threads after its first labels. A `merging` one does not first try an exact search for
// epsilon.
enum class Tactics { usual, hurried, merging };

// Epsilon is a whole number of parts in 2^epsilon_bits, and at most 1.
inline constexpr unsigned epsilon_bits = 24;

struct Settings {
  // Without a start, every vertex's frontier is wanted.
  std::optional<Vertex> start;
  Until until = Until::exhausted;
  // Record the labels of every vertex, and not only those of the start.
  bool keep_labels = false;
  std::uint32_t epsilon_parts = 0;
  unsigned threads = 1;
  bool vector_instructions = true;
  // For a proof that nothing is better: drop a label only if its own vertex covers it, or if with
  // its potential it passes a limit or a point of the start covers it.
  bool closed = false;
  Tactics tactics = Tactics::usual;
};

template <class Number>
struct Request : Settings {
  const Game& game;
  // Points above this in any dimension are not wanted. `Number` holds 8 times a column's sum,
  // and no limit is above that sum, so nothing overflows.
  std::vector<Number> limits;
};

}  // namespace mwrg
