// The cheapest way from the start to each vertex, dimension by dimension. Added to a label, it
// bounds from below every point that the label can lead to. Without a start, it is zero.
#pragma once

#include <deque>

#include "searches/distances.hpp"
#include "support/helper.hpp"

namespace mwrg {

template <class Number>
class Potentials {
 public:
  Potentials(const Request<Number>& request, Watch& watch)
      : exits(exits_of(request.game)),
        entrances(entrances_of(request.game)),
        limits(request.limits) {
    const Game& game = request.game;
    for (std::size_t axis = 0; axis < limits.size(); ++axis)
      axes.emplace_back(request, exits, axis);
    const unsigned threads = game.edge_count < edges_for_threads ? 1 : request.threads;
    if (limits.size() == 2 && !game.penalties) {
      // An ensured point that is least in one dimension is the frontier's limit in the other.
      extend_all(true, threads, watch);
      for (std::size_t axis = 0; axis < 2; ++axis) {
        const auto most = axes[1 - axis].along_own_path(game.weights[axis]);
        if (most) limits[axis] = std::min(limits[axis], *most);
      }
    }
    extend_all(false, threads, watch);
  }

  // Vertex by vertex. Distances are exact only up to the limits, so they are cut off just above.
  std::vector<Number> listed(Vertex vertex_count) const {
    std::vector<Number> numbers;
    numbers.reserve(vertex_count * axes.size());
    for (Vertex vertex = 0; vertex < vertex_count; ++vertex) {
      for (std::size_t axis = 0; axis < axes.size(); ++axis)
        numbers.push_back(std::min<Number>(axes[axis][vertex], limits[axis] + Number{1}));
    }
    return numbers;
  }

  const Rows<Exit> exits;
  const Rows<Edge> entrances;
  // The request's, or lower ones that no wanted point passes.
  std::vector<Number> limits;
  std::deque<Distances<Number>> axes;

 private:
  // Below this, starting a thread takes longer than the work that it saves.
  static constexpr Edge edges_for_threads = 1 << 16;

  void extend_all(bool until_target, std::size_t threads, Watch& watch) {
    std::atomic<std::size_t> next_axis = 0;
    const auto work = [&](Watch& own_watch) {
      for (std::size_t axis; (axis = next_axis++) < axes.size();) {
        axes[axis].extend(limits[axis], until_target, own_watch);
      }
    };
    std::deque<Helper> helpers(std::min(threads, axes.size()) - 1);
    for (Helper& helper : helpers) helper.start(work);
    work(watch);
    for (Helper& helper : helpers) helper.wait();
  }
};

}  // namespace mwrg
