// One exact search that owns every vertex, with all that it needs.
#pragma once

#include "searches/level.hpp"

namespace mwrg {

template <class Search>
struct Solo {
  using Point = typename Search::Point;
  using Number = NumberOf<Point>;

  Solo(const Request<Number>& request, const Potentials<Number>& potentials, std::size_t first_axis,
       LabelTable<Number>& table, Watch& watch)
      : request(request),
        table(table),
        watch(watch),
        arena(request, potentials, first_axis),
        shared(request, arena),
        search(request, arena, shared, table, watch) {
    for (const Vertex target : arena.targets())
      queue.push({arena.potential(target), arena.own_slot(target), target});
  }

  // Settles one level, and says whether there may be another.
  [[gnu::noinline]] bool advance() {
    if (queue.empty() || (request.until != Until::exhausted && !search.outbox.goals.empty()))
      return false;
    level = queue.open(watch);
    if (level > arena.limit()[0]) return false;
    const std::uint64_t before = watch.labels;
    search.settle_level(queue, level, VertexRange{});
    labels += watch.labels - before;
    return true;
  }

  // False if it has come to its end.
  bool advance_beyond(std::uint64_t enough_labels) {
    while (labels <= enough_labels) {
      if (!advance()) return false;
    }
    return true;
  }

  // Enough work to repay the meetings of threads.
  std::uint64_t labels_in_round() const {
    return request.tactics == Tactics::hurried ? 1 : Search::labels_in_round;
  }

  // After so many labels, a search has taken about as long as it takes to prepare one.
  std::uint64_t labels_of_long_search() const {
    if (request.tactics == Tactics::hurried) return 1;
    return 4 * labels_in_round() +
           std::uint64_t{request.game.edge_count} * Search::labels_per_8_edges / 8;
  }

  // Until the search is long and its queue still grows. One whose queue shrinks will soon end, so
  // it gets a little more time. False if it has come to its end.
  bool advance_until_long() {
    const std::uint64_t enough = labels_of_long_search();
    std::size_t waiting;
    do {
      waiting = queue.size();
      if (!advance_beyond(labels + enough / 4)) return false;
    } while (labels < enough || (queue.size() <= waiting && labels < 4 * enough));
    return true;
  }

  void advance_to_end() { advance_beyond(std::numeric_limits<std::uint64_t>::max()); }

  const Request<Number>& request;
  LabelTable<Number>& table;
  Watch& watch;
  const Arena<Point> arena;
  typename Search::Shared shared;
  Search search;
  EventQueue<Point> queue;
  Number level{};
  std::uint64_t labels = 0;
};

}  // namespace mwrg
