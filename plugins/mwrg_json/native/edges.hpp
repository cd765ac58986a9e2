// Reads a game file's list of edges into columns.
//
// It accepts only valid edges that are plainly written. For anything else it gives up, and the
// Python reader gives the game or the error.
#pragma once

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <vector>

#include "cursor.hpp"
#include "names.hpp"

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
  std::vector<std::uint8_t> faulty;
  // A list fills the columns in order, and a mapping by the places of its keys in `weight_keys`.
  std::vector<NumberColumn> weights;
  std::vector<std::string> weight_keys;
  bool has_lists = false;
  NumberColumn penalties;
};

class Scanner {
 public:
  // The weights' keys are learnt from the first mapping, unless they are given.
  Scanner(std::string_view text, bool is_yaml, std::vector<std::string> weight_keys)
      : cursor(text, is_yaml), is_yaml(is_yaml) {
    edges.weight_keys = std::move(weight_keys);
  }

  Edges edges;
  std::size_t length = 0;  // Of the text up to the end of the last edge.

  bool has_anchors() const { return !anchors.empty(); }

  bool read_json() {
    do {
      if (!cursor.take('{') || !read_edge(std::nullopt)) return false;
    } while (cursor.take(','));
    return true;
  }

  // Stops before the first line that is no item at the first one's indentation.
  bool read_yaml() {
    const std::size_t indentation = cursor.skip_spaces();
    while (cursor.column() == indentation && cursor.take_dash()) {
      if (cursor.take('{')) {
        if (!read_edge(std::nullopt) || !cursor.skip_to_next_content()) return false;
      } else if (!read_edge(cursor.column())) {
        return false;
      }
    }
    return !edges.tails.empty() && cursor.column() <= indentation;
  }

 private:
  enum Key : unsigned { from = 1, to = 2, weight = 4, penalty = 8, action = 16, fault = 32 };
  static constexpr std::size_t max_dimensions = 64;

  // The column at which the entries of a mapping or list start, if it is in block style. Reading
  // one in that style ends at the start of the next line's content.
  using Indentation = std::optional<std::size_t>;

  struct Weight {
    std::vector<Number> numbers;
    std::size_t characters = 0;
  };

  Cursor cursor;
  bool is_yaml;
  std::unordered_map<std::string_view, Weight> anchors;
  std::size_t aliased_values = 0;

  // The edge that is being read.
  std::string tail, head;
  std::vector<Number> numbers;

  static Style style_of(Indentation indentation) {
    return indentation ? Style::block : Style::flow;
  }

  bool end_entry(Indentation indentation) { return !indentation || cursor.skip_to_next_content(); }

  template <class ReadValue>
  bool read_mapping(Indentation indentation, ReadValue read_value) {
    do {
      std::string_view key;
      if (!cursor.read_key(key, style_of(indentation)) || !read_value(key)) return false;
    } while (indentation ? cursor.column() == indentation : cursor.take_comma());
    return indentation ? cursor.column() < indentation : cursor.take('}');
  }

  bool read_edge(Indentation indentation) {
    Number price{1, 0};
    std::int32_t action_number = -1;
    bool is_faulty = false;
    unsigned seen = 0;
    const auto first_time = [&](Key bit) { return !(seen & bit) && (seen |= bit); };
    const Style style = style_of(indentation);
    const auto read_value = [&](std::string_view key) {
      if (key == "weight") return first_time(weight) && read_weight(indentation);
      const bool is_read = key == "from"      ? first_time(from) && read_name(tail, style)
                           : key == "to"      ? first_time(to) && read_name(head, style)
                           : key == "penalty" ? first_time(penalty) && cursor.read_number(price)
                           : key == "action"
                               ? first_time(action) && read_action(action_number, style)
                               : key == "fault" && first_time(fault) && read(is_faulty);
      return is_read && end_entry(indentation);
    };
    if (!read_mapping(indentation, read_value) || (~seen & (from | to | weight))) return false;
    if (edges.weights.empty()) edges.weights.resize(numbers.size());
    if (numbers.size() != edges.weights.size()) return false;
    for (std::size_t place = 0; place < numbers.size(); ++place)
      edges.weights[place].add(numbers[place]);
    edges.tails.push_back(edges.vertices.number(tail));
    edges.heads.push_back(edges.vertices.number(head));
    edges.actions.push_back(action_number);
    edges.faulty.push_back(is_faulty);
    edges.penalties.add(price);
    length = cursor.content_end();
    return true;
  }

  bool read(bool& truth) { return (truth = cursor.take_word("true")) || cursor.take_word("false"); }

  bool read_name(std::string& name, Style style) {
    std::string_view view;
    if (!cursor.read_name(view, style)) return false;
    name = view;
    return true;
  }

  bool read_action(std::int32_t& number, Style style) {
    if (!is_yaml && cursor.take_word("null")) return true;
    std::string_view name;
    if (!cursor.read_name(name, style)) return false;
    number = edges.action_names.number(name);
    return true;
  }

  // `yaml.dump` gives an anchor to a weight that several edges share.
  bool read_weight(Indentation indentation) {
    std::string_view anchor;
    if (is_yaml && cursor.take('*'))
      return cursor.read_anchor(anchor) && recall(anchor) && end_entry(indentation);
    if (is_yaml && cursor.take('&') && !cursor.read_anchor(anchor)) return false;
    const std::size_t start = cursor.position();
    if (!read_numbers(indentation)) return false;
    if (!anchor.empty()) anchors[anchor] = {numbers, cursor.position() - start};
    return true;
  }

  // The Python reader refuses aliases that expand to many more values than the file has characters.
  bool recall(std::string_view anchor) {
    const auto found = anchors.find(anchor);
    if (found == anchors.end()) return false;
    numbers = found->second.numbers;
    aliased_values += 1 + 2 * numbers.size() + found->second.characters / 16;
    return aliased_values <= cursor.position();
  }

  bool read_numbers(Indentation indentation) {
    numbers.clear();
    cursor.skip_spaces();
    if (indentation && cursor.skip_to_next_content()) {
      const std::size_t column = cursor.column();
      if (column < indentation) return false;
      if (cursor.take_dash()) {
        do {
          if (!add_number() || !cursor.skip_to_next_content()) return false;
        } while (cursor.column() == column && cursor.take_dash());
        return true;
      }
      return column > indentation && read_named(column);
    }
    if (cursor.take('{')) return read_named(std::nullopt) && end_entry(indentation);
    if (!cursor.take('[')) return add_number() && end_entry(indentation);
    do {
      if (!add_number()) return false;
    } while (cursor.take_comma());
    return cursor.take(']') && end_entry(indentation);
  }

  bool add_number() {
    edges.has_lists = true;
    return numbers.size() < max_dimensions && cursor.read_number(numbers.emplace_back());
  }

  bool read_named(Indentation indentation) {
    std::vector<std::string>& keys = edges.weight_keys;
    const bool is_first = keys.empty();
    std::uint64_t seen = 0;
    std::size_t count = 0;
    const auto read_value = [&](std::string_view key) {
      const std::size_t place = std::find(keys.begin(), keys.end(), key) - keys.begin();
      if (is_first && place == keys.size()) keys.emplace_back(key);
      if (place >= std::min(keys.size(), max_dimensions) || (seen >> place & 1)) return false;
      seen |= std::uint64_t{1} << place;
      ++count;
      numbers.resize(keys.size());
      return cursor.read_number(numbers[place]) && end_entry(indentation);
    };
    return read_mapping(indentation, read_value) && count == keys.size();
  }
};
