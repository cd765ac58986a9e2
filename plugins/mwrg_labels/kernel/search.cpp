// Picks the search, the points and the fronts that suit a request.
// This file is compiled once for each type of number, MWRG_NUMBER.
#include "search.hpp"

#include "fronts/block_front.hpp"
#include "fronts/list_front.hpp"
#include "fronts/staircase.hpp"
#include "searches/approximate_search.hpp"
#include "searches/both_ends.hpp"
#include "searches/exact.hpp"
#include "searches/many_search.hpp"
#include "searches/single_search.hpp"

namespace mwrg {
namespace {

template <class Number>
class Searches {
 public:
  Searches(const Request<Number>& request, LabelTable<Number>& table, Watch& watch)
      : request_(request),
        table_(table),
        watch_(watch),
        dimensions_(request.game.weights.size()),
        potentials_(request, watch) {
    if (table.sink) table.sink->potentials = potentials_.listed(request.game.vertex_count);
  }

  void run_exact() {
    if (dimensions_ == 2 && BothEnds<Number>::suits(request_, potentials_))
      return BothEnds<Number>(request_, potentials_, table_, watch_).run();
    if (dimensions_ == 2) return exactly<PairSearch<Number>>();
    if constexpr (!std::is_same_v<Number, Natural>) {
      if (dimensions_ == 3) return exactly<ManySearch<Staircase<Three>>>();
    }
    if constexpr (sizeof(Number) == 4) {
      if (dimensions_ == 4) return exactly<ManySearch<BlockFront<Four>>>();
    }
    exactly<ManySearch<ManyFront>>();
  }

  void run_merging() {
    table_ = LabelTable<Number>(request_.game.vertex_count, dimensions_, false);
    if constexpr (is_narrow) {
      if (dimensions_ <= 3) return merging<Staircase<Estimate<Four>>, Staircase<Four>>();
    }
    merging<ListFront<Estimate<Many>>, ManyFront>();
  }

 private:
  // Points of a snug size are faster, but each size takes time to compile.
  static constexpr bool is_narrow = sizeof(Number) <= 8;
  using Three = std::array<Number, 3>;
  using Four = std::array<Number, 4>;
  using Many =
      std::conditional_t<is_narrow, std::array<Number, most_array_dimensions>, std::vector<Number>>;
  using ManyFront = std::conditional_t<is_narrow, BlockFront<Many>, ListFront<Many>>;

  template <class Search>
  void exactly() {
    search_exactly<Search>(request_, potentials_, table_, watch_);
  }

  template <class Front, class PlainFront>
  void merging() {
    const Arena<typename Front::Point> arena(request_, potentials_, 0);
    ApproximateSearch<Front, PlainFront>(request_, arena, table_, watch_).run();
  }

  const Request<Number>& request_;
  LabelTable<Number>& table_;
  Watch& watch_;
  const std::size_t dimensions_;
  const Potentials<Number> potentials_;
};

}  // namespace

template <class Number>
void search(const Request<Number>& request, LabelTable<Number>& table, Watch& watch) {
  if (request.game.weights.size() == 1) return SingleSearch<Number>(request, table, watch).run();
  Searches<Number> searches(request, table, watch);
  if (request.epsilon_parts > 0 && (request.keep_labels || request.tactics == Tactics::merging))
    return searches.run_merging();
  try {
    searches.run_exact();
  } catch (const Crowded&) {
    searches.run_merging();
  }
}

template void search(const Request<MWRG_NUMBER>&, LabelTable<MWRG_NUMBER>&, Watch&);

}  // namespace mwrg
