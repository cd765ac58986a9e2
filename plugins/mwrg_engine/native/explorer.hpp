// Turns states' moves into edges. It works in short slices, and can go on from any open state.
#pragma once

#include <chrono>
#include <utility>

#include "vertices.hpp"

namespace mwrg {

class Explorer {
 public:
  Explorer(Vertices& vertices, Generator* generator, bool sorts_outcomes)
      : vertices_(vertices), generator_(generator), sorts_outcomes_(sorts_outcomes) {}

  // False if the generator leaves the state to Python.
  bool expand(Vertex vertex) {
    moves_.clear();
    if (!generator_ || !generator_->expand(vertices_.row(vertex), moves_)) return false;
    add(vertex, moves_);
    return true;
  }

  // Expands the open states from `vertex` on, for a few milliseconds at most, and tells how far.
  Vertex advance(Vertex vertex, std::size_t most_states) {
    using Clock = std::chrono::steady_clock;
    const auto end = Clock::now() + std::chrono::milliseconds(5);
    for (unsigned count = 1; static_cast<std::size_t>(vertex) < vertices_.size(); ++vertex) {
      if (vertices_.kinds[vertex] != Kind::open) continue;
      if (vertices_.states.size() > most_states) break;
      if ((count++ % 8 == 0 && Clock::now() > end) || !expand(vertex)) break;
    }
    return vertex;
  }

  void add(Vertex tail, const Moves& moves) {
    const std::size_t words = vertices_.table.words(), count = moves.tags.size();
    hashes_.resize(count);
    for (std::size_t i = 0; i < count; ++i) {
      hashes_[i] = vertices_.table.hash(&moves.states[i * words]);
      vertices_.table.prefetch(hashes_[i]);
    }
    const auto head = [&](std::size_t i) {
      return vertices_.add(&moves.states[i * words], hashes_[i]);
    };
    for (std::size_t number = 0; number < moves.choices.size(); ++number) {
      const Moves::Choice& choice = moves.choices[number];
      const std::size_t end =
          number + 1 < moves.choices.size() ? moves.choices[number + 1].first : count;
      if (end == choice.first + 1) {
        add_edge(tail, head(choice.first), choice.tag);
        continue;
      }
      const Vertex chance = vertices_.add_chance(tail, choice.name);
      add_edge(tail, chance, choice.tag);
      outcomes_.clear();
      for (std::size_t i = choice.first; i < end; ++i) outcomes_.emplace_back(head(i), i);
      if (sorts_outcomes_) std::sort(outcomes_.begin(), outcomes_.end());
      for (const auto& [vertex, i] : outcomes_) add_edge(chance, vertex, moves.tags[i]);
    }
    const Kind owner = moves.is_player2 ? Kind::player2 : Kind::player1;
    const Kind dead_end = moves.is_player2 ? Kind::dead_end_of_player2 : Kind::dead_end;
    vertices_.kinds[tail] = moves.choices.empty() ? dead_end : owner;
  }

  const Vertices& vertices() const { return vertices_; }

  // The edges that Python has not taken yet.
  std::vector<std::int32_t> tails, heads, tags;

 private:
  void add_edge(Vertex tail, Vertex head, Tag tag) {
    tails.push_back(tail);
    heads.push_back(head);
    tags.push_back(tag);
  }

  Vertices& vertices_;
  Generator* generator_;
  bool sorts_outcomes_;
  Moves moves_;
  std::vector<std::uint32_t> hashes_;
  std::vector<std::pair<Vertex, std::size_t>> outcomes_;
};

}  // namespace mwrg
