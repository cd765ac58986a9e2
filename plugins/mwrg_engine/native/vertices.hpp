// The vertices that an exploration has found: states, and the vertices of chance between them.
#pragma once

#include "row_table.hpp"

namespace mwrg {

using Vertex = std::int32_t;
enum class Kind : std::uint8_t { open, player1, player2, chance, dead_end, dead_end_of_player2 };

struct Vertices {
  struct Chance {
    std::int32_t state, name;
    Vertex vertex;
  };
  struct State {
    Vertex vertex;
    std::int32_t first_chance;  // Its vertices of chance follow one another in `chances`.
  };

  explicit Vertices(std::size_t words) : table(words) {}

  std::size_t size() const { return kinds.size(); }

  // For a vertex of chance, the state that it comes from.
  std::int32_t state_of(Vertex vertex) const {
    const std::int32_t origin = origins[vertex];
    return origin >= 0 ? origin : chances[~origin].state;
  }

  const Word* row(Vertex vertex) const { return table.row(state_of(vertex)); }

  Vertex add(const Word* row, std::uint32_t hash) {
    const std::int32_t state = table.add(row, hash);
    if (static_cast<std::size_t>(state) == states.size()) {
      states.push_back({next(state, Kind::open), -1});
    }
    return chances.empty() ? state : states[state].vertex;
  }

  Vertex add_chance(Vertex tail, std::int32_t name) {
    const std::int32_t state = origins[tail], number = static_cast<std::int32_t>(chances.size());
    if (states[state].first_chance < 0) states[state].first_chance = number;
    chances.push_back({state, name, next(~number, Kind::chance)});
    return chances.back().vertex;
  }

  // Renumbers the vertices so that those of chance come last. It returns each one's new number.
  std::vector<Vertex> put_states_first() {
    std::vector<Vertex> renumbered(size());
    std::vector<Kind> former(kinds);
    Vertex count = 0;
    const auto move = [&](Vertex& vertex, std::int32_t origin) {
      kinds[count] = former[vertex];
      origins[count] = origin;
      renumbered[vertex] = count;
      vertex = count++;
    };
    std::int32_t number = 0;
    for (State& state : states) move(state.vertex, count);
    for (Chance& chance : chances) move(chance.vertex, ~number++);
    return renumbered;
  }

  RowTable table;
  std::vector<State> states;
  std::vector<Chance> chances;
  std::vector<std::int32_t> origins;  // A vertex's place in `states`, or ~ its place in `chances`.
  std::vector<Kind> kinds;

 private:
  Vertex next(std::int32_t origin, Kind kind) {
    if (size() == std::numeric_limits<Vertex>::max()) throw std::bad_alloc();
    origins.push_back(origin);
    kinds.push_back(kind);
    return static_cast<Vertex>(size() - 1);
  }
};

}  // namespace mwrg
