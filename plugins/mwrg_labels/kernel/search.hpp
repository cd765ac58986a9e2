// The kernel's one entry point.
#pragma once

#include "label_table.hpp"
#include "support/watch.hpp"

namespace mwrg {

// Fills the table, or throws `Stopped`. `Number` is a 32-, 64- or 128-bit integer, or `Natural`.
template <class Number>
void search(const Request<Number>& request, LabelTable<Number>& table, Watch& watch);

}  // namespace mwrg
