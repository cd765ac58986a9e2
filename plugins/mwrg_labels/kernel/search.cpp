// Picks the search, the points and the fronts that suit a request.
// This file is compiled once for each type of number, MWRG_NUMBER.
#include "search.hpp"

#include "fronts/block_front.hpp"
#include "fronts/list_front.hpp"
#include "fronts/staircase.hpp"
#include "searches/approximate_search.hpp"
#include "searches/both_ends.hpp"
#include "searches/many_search.hpp"
#include "searches/single_search.hpp"

namespace mwrg {
namespace {

template <class Search, class Number>
void run(const Request<Number>& request, LabelTable<Number>& table, Watch& watch) {
  const Potentials<Number> potentials(request, watch);
  if (table.sink) table.sink->potentials = potentials.listed(request.game.vertex_count);
  const Arena<typename Search::Point> arena(request, potentials, 0);
  Search(request, arena, table, watch).run();
}

}  // namespace

template <class Number>
void search(const Request<Number>& request, LabelTable<Number>& table, Watch& watch) {
  // Points of a snug size are faster, but each size takes time to compile.
  constexpr bool is_narrow = sizeof(Number) <= 8;
  using Three = std::array<Number, 3>;
  using Four = std::array<Number, 4>;
  using Many =
      std::conditional_t<is_narrow, std::array<Number, most_array_dimensions>, std::vector<Number>>;

  const std::size_t dimensions = request.game.weights.size();
  if (dimensions == 1) return SingleSearch<Number>(request, table, watch).run();
  if (request.epsilon_parts > 0) {
    if constexpr (is_narrow) {
      if (dimensions <= 3)
        return run<ApproximateSearch<Staircase<Estimate<Four>>>>(request, table, watch);
    }
    return run<ApproximateSearch<ListFront<Estimate<Many>>>>(request, table, watch);
  }
  if (dimensions == 2) {
    const bool is_symmetric = !request.game.penalties && request.until == Until::exhausted;
    if (request.threads > 1 && is_symmetric && !request.keep_labels) {
      return BothEnds<Number>(request, table, watch).run();
    }
    return run<PairSearch<Number>>(request, table, watch);
  }
  if constexpr (!std::is_same_v<Number, Natural>) {
    if (dimensions == 3) return run<ManySearch<Staircase<Three>>>(request, table, watch);
  }
  if constexpr (sizeof(Number) == 4) {
    if (dimensions == 4) return run<ManySearch<BlockFront<Four>>>(request, table, watch);
  }
  run<ManySearch<std::conditional_t<is_narrow, BlockFront<Many>, ListFront<Many>>>>(request, table,
                                                                                    watch);
}

template void search(const Request<MWRG_NUMBER>&, LabelTable<MWRG_NUMBER>&, Watch&);

}  // namespace mwrg
