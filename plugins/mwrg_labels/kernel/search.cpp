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

template <class Number>
void search(const Request<Number>& request, LabelTable<Number>& table, Watch& watch) {
  const std::size_t dimensions = request.game.weights.size();
  if (dimensions == 1) return SingleSearch<Number>(request, table, watch).run();

  const Potentials<Number> potentials(request, watch);
  const auto run = [&]<class Search>(std::type_identity<Search>) {
    const Arena<typename Search::Point> arena(request, potentials, 0);
    Search(request, arena, table, watch).run();
  };
  using AnyPoint = std::vector<Number>;
  // Points of a fixed size are faster, but each size takes time to compile.
  constexpr bool is_narrow = sizeof(Number) <= 8;
  constexpr bool is_fixed = !std::is_same_v<Number, Natural>;

  if (request.epsilon_parts > 0) {
    if constexpr (is_narrow) {
      using Label = Estimate<std::array<Number, 4>>;
      if (dimensions <= 3) return run(std::type_identity<ApproximateSearch<Staircase<Label>>>());
    }
    return run(std::type_identity<ApproximateSearch<ListFront<Estimate<AnyPoint>>>>());
  }
  if (dimensions == 2) {
    const bool symmetric = !request.game.penalties && request.until == Until::exhausted;
    if (request.threads > 1 && symmetric && !request.keep_labels) {
      return BothEnds<Number>(request, potentials, table, watch).run();
    }
    return run(std::type_identity<PairSearch<Number>>());
  }
  if constexpr (is_fixed) {
    if (dimensions == 3) return run(std::type_identity<ManySearch<Staircase<std::array<Number, 3>>>>());
  }
  if constexpr (sizeof(Number) == 4) {
    if (dimensions == 4) return run(std::type_identity<ManySearch<BlockFront<std::array<Number, 4>>>>());
  }
  if constexpr (is_narrow) {
    if (dimensions <= 8) return run(std::type_identity<ManySearch<BlockFront<std::array<Number, 8>>>>());
    return run(std::type_identity<ManySearch<BlockFront<AnyPoint>>>());
  } else {
    return run(std::type_identity<ManySearch<ListFront<AnyPoint>>>());
  }
}

template void search(const Request<MWRG_NUMBER>&, LabelTable<MWRG_NUMBER>&, Watch&);

}  // namespace mwrg
