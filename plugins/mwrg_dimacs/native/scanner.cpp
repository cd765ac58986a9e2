// Reads the rows of a DIMACS or Raith-Ehrgott file into columns.
//
// It accepts only valid rows of plain integers. For anything else it returns None, and the Python
// reader gives the arcs or the error.

#include <nanobind/nanobind.h>
#include <nanobind/stl/string_view.h>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <string_view>
#include <vector>

namespace nb = nanobind;

namespace {

constexpr std::size_t max_weights = 64;
constexpr std::ptrdiff_t max_digits = 18;  // Such a number fits in 63 bits.

struct Arcs {
  std::vector<std::int32_t> tails, heads;
  std::vector<std::vector<std::int64_t>> weights;
  std::int64_t lowest_id = 1, highest_id = 0;
};

class Scanner {
 public:
  explicit Scanner(std::string_view text) : at(text.data()), end(text.data() + text.size()) {}

  // `is_marked`: each row starts with the word "a".
  bool read(bool is_marked, Arcs& arcs) {
    while (at != end) {
      skip_blanks();
      if (next() == 'c' || next() == '#') {
        while (!at_line_end()) ++at;
      } else if (!at_line_end() && !((!is_marked || read_mark()) && read_arc(arcs))) {
        return false;
      }
      if (at != end) ++at;
    }
    return true;
  }

 private:
  const char* at;
  const char* end;

  char next() const { return at == end ? '\n' : *at; }
  bool at_line_end() const { return next() == '\n' || next() == '\r'; }

  bool skip_blanks() {
    const char* start = at;
    while (next() == ' ' || next() == '\t') ++at;
    return at != start;
  }

  bool read_mark() { return *at++ == 'a' && skip_blanks(); }

  bool read_number(std::int64_t& number) {
    const char* start = at;
    for (number = 0; next() >= '0' && next() <= '9' && at - start < max_digits; ++at) {
      number = 10 * number + (*at - '0');
    }
    // A leading zero is part of a vertex's name, which a number cannot keep.
    const bool is_plain = at != start && (*start != '0' || at - start == 1);
    return is_plain && (skip_blanks() || at_line_end());
  }

  bool read_arc(Arcs& arcs) {
    std::int64_t tail, head, weight;
    if (!read_number(tail) || !read_number(head)) return false;
    arcs.lowest_id = std::min({arcs.lowest_id, tail, head});
    arcs.highest_id = std::max({arcs.highest_id, tail, head});
    if (arcs.highest_id > std::numeric_limits<std::int32_t>::max()) return false;
    std::size_t width = 0;
    for (; !at_line_end(); ++width) {
      if (arcs.tails.empty() && width < max_weights) arcs.weights.emplace_back();
      if (width == arcs.weights.size() || !read_number(weight)) return false;
      arcs.weights[width].push_back(weight);
    }
    arcs.tails.push_back(static_cast<std::int32_t>(tail));
    arcs.heads.push_back(static_cast<std::int32_t>(head));
    return width > 0 && width == arcs.weights.size();
  }
};

template <typename Item>
nb::bytes packed(const std::vector<Item>& column) {
  return nb::bytes(column.data(), column.size() * sizeof(Item));
}

nb::object scan_arcs(std::string_view rows, bool is_marked, std::int64_t vertex_count,
                     std::uint64_t arc_count) {
  Arcs arcs;
  if (!Scanner(rows).read(is_marked, arcs)) return nb::none();
  const auto first_id = static_cast<std::int32_t>(arcs.lowest_id);
  if (arcs.tails.size() != arc_count || arcs.highest_id - first_id >= vertex_count) {
    return nb::none();
  }
  for (std::int32_t& id : arcs.tails) id -= first_id;
  for (std::int32_t& id : arcs.heads) id -= first_id;
  nb::list weights;
  for (const auto& column : arcs.weights) weights.append(packed(column));
  return nb::make_tuple(first_id, packed(arcs.tails), packed(arcs.heads), weights);
}

}  // namespace

NB_MODULE(_scanner, module) { module.def("scan_arcs", &scan_arcs); }
