// A question of one player, turned round: from the target to the start, against the edges.
// It has the same frontier, and may take a fraction of the labels.
#pragma once

#include "label_table.hpp"
#include "searches/potentials.hpp"

namespace mwrg {

template <class Number>
class Mirror {
 public:
  static bool exists(const Request<Number>& request) {
    const Game& game = request.game;
    return !game.penalties && count(game, game.is_player2) == 0 && count(game, game.is_target) == 1;
  }

  Mirror(const Request<Number>& original, const std::vector<Number>& limits, Watch& watch)
      : is_target_(original.game.vertex_count, 0),
        game_(original.game),
        original_start_(*original.start),
        request(turned(original, limits)),
        potentials(request, watch),
        table(game_.vertex_count, game_.weights.size(), true) {}

  // Puts the points that were found in place of all that the original question's table has.
  void hand_over(LabelTable<Number>& original) {
    table.move_labels(*request.start, original_start_);
    original = std::move(table);
  }

 private:
  static std::size_t count(const Game& game, const std::uint8_t* flags) {
    return game.vertex_count - std::count(flags, flags + game.vertex_count, 0);
  }

  Request<Number> turned(const Request<Number>& original, const std::vector<Number>& limits) {
    Request<Number> result{original, game_, limits};
    result.start = 0;
    while (!game_.is_target[*result.start]) ++*result.start;
    is_target_[original_start_] = 1;
    game_.is_target = is_target_.data();
    std::swap(game_.tails, game_.heads);
    return result;
  }

  std::vector<std::uint8_t> is_target_;
  Game game_;
  const Vertex original_start_;

 public:
  const Request<Number> request;
  const Potentials<Number> potentials;
  LabelTable<Number> table;
};

}  // namespace mwrg
