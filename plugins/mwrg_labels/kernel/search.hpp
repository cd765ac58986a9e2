// The kernel's one entry point.
#pragma once

#include "label_table.hpp"
#include "support/watch.hpp"

namespace mwrg {

// Points are arrays up to this many dimensions. Beyond it they are vectors, which only the two
// widest types of number are compiled for.
inline constexpr std::size_t most_array_dimensions = 8;

// Fills the table, or throws `Stopped`. `Number` is a 32-, 64- or 128-bit integer, or `Natural`.
template <class Number>
void search(const Request<Number>& request, LabelTable<Number>& table, Watch& watch);

}  // namespace mwrg
