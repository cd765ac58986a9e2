// Runs an exact search: in the better direction, and on several threads once it has proved long.
#pragma once

#include "searches/mirror.hpp"
#include "searches/wavefront.hpp"

namespace mwrg {

// Whether a search turns to merging depends on its lanes, which then cannot follow the threads.
inline constexpr unsigned lanes_with_epsilon = 4;
inline constexpr unsigned most_lanes = 64;

template <class Search>
void finish(Solo<Search>& solo) {
  const auto& request = solo.request;
  if constexpr (sizeof(typename Search::Number) <= 8) {
    const unsigned lanes =
        solo.search.may_crowd() ? lanes_with_epsilon : std::min(request.threads, most_lanes);
    if (lanes > 1 && solo.advance_beyond(solo.labels_of_long_search()))
      return Wavefront<Search>(solo, lanes).run();
  }
  solo.advance_to_end();
}

// Both directions meet the same levels. The one that gets further on its first few labels is nearly
// always the one that ends sooner.
template <class Search, class Number>
void search_exactly(const Request<Number>& request, const Potentials<Number>& potentials,
                    LabelTable<Number>& table, Watch& watch) {
  Solo<Search> solo(request, potentials, 0, table, watch);
  if (request.keep_labels || request.until != Until::exhausted) return solo.advance_to_end();
  const std::uint64_t trial = 2 * solo.labels_in_round() - 1;
  if (!solo.advance_beyond(trial)) return;
  const Number level = solo.level;
  const std::uint64_t labels = solo.labels;
  if (!solo.advance_until_long()) return;
  if (Mirror<Number>::exists(request)) {
    // Within the same limits, the mirror may crowd only if this search could.
    Mirror<Number> mirror(request, potentials.limits, watch);
    Solo<Search> mirrored(mirror.request, mirror.potentials, 0, mirror.table, watch);
    const bool has_ended = !mirrored.advance_beyond(trial);
    if (has_ended || mirrored.level > level ||
        (mirrored.level == level && mirrored.labels < labels)) {
      try {
        if (!has_ended) finish(mirrored);
      } catch (const Stopped&) {
        mirror.hand_over(table);
        throw;
      }
      return mirror.hand_over(table);
    }
  }
  finish(solo);
}

}  // namespace mwrg
