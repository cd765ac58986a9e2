// Reads a game file's list of edges into columns, from JSON or from YAML with one edge a line.
//
// It accepts only valid edges that are plainly written. For anything else it returns None, and
// the Python reader gives the game or the error.

#include <nanobind/nanobind.h>
#include <nanobind/stl/string_view.h>

#include <cstdint>
#include <string_view>
#include <vector>

#include "cursor.hpp"
#include "names.hpp"

namespace nb = nanobind;

namespace {

constexpr std::size_t max_dimensions = 64;

struct NumberColumn {
  std::vector<std::int64_t> digits;
  std::vector<std::int8_t> places;

  void add(Number number) {
    digits.push_back(number.digits);
    places.push_back(static_cast<std::int8_t>(number.places));
  }
};

struct Edges {
  Names vertices, action_names;
  std::vector<std::int32_t> tails, heads;
  std::vector<std::int32_t> actions;  // -1 for an edge that has none.
  std::vector<NumberColumn> weights;
  std::vector<std::string_view> weight_keys;  // Empty unless the weights are mappings.
  NumberColumn penalties;
};

class Scanner {
 public:
  Scanner(std::string_view text, bool is_yaml) : cursor(text, is_yaml) {}

  Edges edges;
  std::size_t length = 0;  // Of the text up to the end of the last edge.

  bool read_json() {
    do {
      if (!read_edge()) return false;
    } while (cursor.take(','));
    return true;
  }

  // Stops before the first line that is no item at the first one's indentation.
  bool read_yaml() {
    const std::size_t indentation = cursor.skip_spaces();
    while (cursor.take_text("- ")) {
      if (!read_edge()) return false;
      if (!cursor.skip_to_next_content() || cursor.column() != indentation) break;
    }
    return !edges.tails.empty();
  }

 private:
  enum Key : unsigned { from = 1, to = 2, weight = 4, penalty = 8, action = 16 };

  Cursor cursor;

  bool read_edge() {
    std::string_view key, tail, head, action_name;
    Number price{1, 0};
    unsigned seen = 0;
    const auto first_time = [&](Key bit) { return !(seen & bit) && (seen |= bit); };
    if (!cursor.take('{')) return false;
    do {
      if (!cursor.read_key(key)) return false;
      const bool is_read = key == "from"      ? first_time(from) && cursor.read_name(tail)
                           : key == "to"      ? first_time(to) && cursor.read_name(head)
                           : key == "weight"  ? first_time(weight) && read_weight()
                           : key == "penalty" ? first_time(penalty) && cursor.read_number(price)
                           : key == "action" && first_time(action) && cursor.read_name(action_name);
      if (!is_read) return false;
    } while (cursor.take(','));
    if (!cursor.take('}') || (~seen & (from | to | weight))) return false;
    edges.tails.push_back(edges.vertices.number(tail));
    edges.heads.push_back(edges.vertices.number(head));
    edges.actions.push_back(seen & action ? edges.action_names.number(action_name) : -1);
    edges.penalties.add(price);
    length = cursor.position();
    return true;
  }

  // The first edge fixes how many weights there are and, if they are named, their order.
  bool read_weight() {
    const bool is_first = edges.tails.empty();
    const bool is_named = cursor.take('{');
    const bool is_bare = !is_named && !cursor.take('[');
    std::size_t count = 0;
    do {
      std::string_view key;
      Number number;
      if ((is_named && !cursor.read_key(key)) || !cursor.read_number(number)) return false;
      if (is_first && count < max_dimensions) {
        edges.weights.emplace_back();
        if (is_named) edges.weight_keys.push_back(key);
      }
      if (count == edges.weights.size() || is_named == edges.weight_keys.empty()) return false;
      if (is_named && key != edges.weight_keys[count]) return false;
      edges.weights[count++].add(number);
    } while (!is_bare && cursor.take(','));
    return count == edges.weights.size() && (is_bare || cursor.take(is_named ? '}' : ']'));
  }
};

template <typename Item>
nb::bytes packed(const std::vector<Item>& column) {
  return nb::bytes(column.data(), column.size() * sizeof(Item));
}

nb::tuple packed(const NumberColumn& column) {
  return nb::make_tuple(packed(column.digits), packed(column.places));
}

nb::list texts(const std::vector<std::string_view>& views) {
  nb::list list;
  for (const std::string_view view : views) list.append(nb::str(view.data(), view.size()));
  return list;
}

std::size_t character_count(std::string_view utf8) {
  std::size_t count = 0;
  for (const char byte : utf8) count += (byte & 0xC0) != 0x80;
  return count;
}

nb::object scan_edges(std::string_view text, bool is_yaml) {
  Scanner scanner(text, is_yaml);
  if (!(is_yaml ? scanner.read_yaml() : scanner.read_json())) return nb::none();
  const Edges& edges = scanner.edges;
  nb::list weights;
  for (const NumberColumn& column : edges.weights) weights.append(packed(column));
  return nb::make_tuple(character_count(text.substr(0, scanner.length)),
                        texts(edges.vertices.in_order()), packed(edges.tails), packed(edges.heads),
                        texts(edges.weight_keys), weights, packed(edges.penalties),
                        texts(edges.action_names.in_order()), packed(edges.actions));
}

}  // namespace

NB_MODULE(_scanner, module) { module.def("scan_edges", &scan_edges); }
