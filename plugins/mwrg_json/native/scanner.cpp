// The module `mwrg_json._scanner`. `scanning.py` says what it returns.

#include <nanobind/nanobind.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "edges.hpp"

namespace nb = nanobind;

namespace {

template <typename Item>
nb::bytes packed(const std::vector<Item>& column) {
  return nb::bytes(column.data(), column.size() * sizeof(Item));
}

nb::tuple packed(const NumberColumn& column) {
  return nb::make_tuple(packed(column.digits), packed(column.places));
}

std::size_t character_count(std::string_view utf8) {
  std::size_t count = 0;
  for (const char byte : utf8) count += (byte & 0xC0) != 0x80;
  return count;
}

nb::object scan_edges(std::string_view text, bool is_yaml, std::vector<std::string> weight_keys) {
  Scanner scanner(text, is_yaml, std::move(weight_keys));
  if (!(is_yaml ? scanner.read_yaml() : scanner.read_json())) return nb::none();
  const Edges& edges = scanner.edges;
  nb::list weights;
  for (const NumberColumn& column : edges.weights) weights.append(packed(column));
  return nb::make_tuple(character_count(text.substr(0, scanner.length)), scanner.has_anchors(),
                        edges.vertices.in_order(), packed(edges.tails), packed(edges.heads),
                        edges.weight_keys, edges.has_lists, weights, packed(edges.penalties),
                        edges.action_names.in_order(), packed(edges.actions), packed(edges.faulty));
}

}  // namespace

NB_MODULE(_scanner, module) { module.def("scan_edges", &scan_edges); }
