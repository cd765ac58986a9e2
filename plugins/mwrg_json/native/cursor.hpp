// The tokens of JSON, and those of YAML's flow style that can be read in only one way.
#pragma once

#include <cstdint>
#include <string_view>

// digits / 10^places, with no more places than it needs.
struct Number {
  std::int64_t digits = 0;
  int places = 0;
};

class Cursor {
 public:
  Cursor(std::string_view text, bool is_yaml) : text(text), is_yaml(is_yaml) {}

  std::size_t position() const { return at; }
  std::size_t column() const { return at - line_start; }

  std::size_t skip_spaces() {
    const std::size_t start = at;
    while (next() == ' ') ++at;
    return at - start;
  }

  // Takes the symbol if it comes next, after any white space.
  bool take(char symbol) {
    skip_white_space();
    return take_exactly(symbol);
  }

  bool take_text(std::string_view word) {
    if (text.substr(at, word.size()) != word) return false;
    at += word.size();
    return true;
  }

  // In YAML: passes the end of this line, and the blank lines and comments that follow.
  bool skip_to_next_content() {
    bool passed_a_line_end = false;
    while (true) {
      if ((skip_spaces() > 0 || passed_a_line_end) && next() == '#') {
        while (is_printable()) ++at;
      }
      if (!take_text("\n") && !take_text("\r\n")) return passed_a_line_end;
      passed_a_line_end = true;
      line_start = at;
    }
  }

  bool read_key(std::string_view& key) {
    skip_white_space();
    const std::size_t start = at;
    if (!(next() == '"' ? read_quoted(key) : is_yaml && read_word(key))) return false;
    if (!is_yaml) return take(':');
    return at - start <= max_yaml_key && take_text(": ");
  }

  // The name comes with its backslashes, if it has any.
  bool read_name(std::string_view& name) {
    skip_white_space();
    if (next() == '"') return read_quoted(name);
    if (is_yaml) return read_word(name);
    const std::size_t start = at;
    take_exactly('-');
    if (!take_exactly('0') && !skip_digits()) return false;
    name = text.substr(start, at - start);
    return name.size() <= max_digits;
  }

  bool read_number(Number& number) {
    skip_white_space();
    number = {};
    const std::size_t start = at;
    if (!take_exactly('0') && !append_digits(number.digits)) return false;
    if (take_exactly('.')) {
      const std::size_t point = at;
      if (!append_digits(number.digits) || at - start > max_places) return false;
      number.places = static_cast<int>(at - point);
    }
    if (take_exactly('e') || take_exactly('E')) {
      const bool is_negative = !take_exactly('+') && take_exactly('-');
      const std::size_t first = at;
      std::int64_t exponent = 0;
      if (!append_digits(exponent) || at - first > 3 || exponent > max_places) return false;
      number.places += static_cast<int>(is_negative ? exponent : -exponent);
    }
    for (; number.places > 0 && number.digits % 10 == 0; --number.places) number.digits /= 10;
    return true;
  }

 private:
  static constexpr std::size_t max_digits = 18;
  static constexpr std::size_t max_yaml_key = 500;  // YAML's own limit is 1,024 characters.
  static constexpr int max_places = 60;             // Twice this fits in a signed byte.

  std::string_view text;
  bool is_yaml;
  std::size_t at = 0, line_start = 0;

  unsigned char next(std::size_t ahead = 0) const {
    return at + ahead < text.size() ? text[at + ahead] : 0;
  }

  static bool is_digit(unsigned char c) { return c >= '0' && c <= '9'; }
  static bool is_letter(unsigned char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }

  bool take_exactly(char symbol) { return next() == symbol && ++at; }

  void skip_white_space() {
    while (next() == ' ' || (!is_yaml && (next() == '\n' || next() == '\r' || next() == '\t'))) {
      ++at;
    }
  }

  bool skip_digits() {
    const std::size_t start = at;
    while (is_digit(next())) ++at;
    return at != start;
  }

  bool append_digits(std::int64_t& number) {
    constexpr std::int64_t room = (INT64_MAX - 9) / 10;
    const std::size_t start = at;
    for (; is_digit(next()); ++at) {
      if (number > room) return false;
      number = 10 * number + (next() - '0');
    }
    return at != start;
  }

  // YAML refuses U+007F to U+009F, U+FFFE and U+FFFF, and breaks lines at U+2028 and U+2029.
  bool is_printable() const {
    const unsigned char first = next();
    if (!is_yaml || first < 0x7F) return first >= ' ';
    return !(first == 0x7F || (first == 0xC2 && next(1) < 0xA0) ||
             (first == 0xE2 && next(1) == 0x80 && (next(2) | 1) == 0xA9) ||
             (first == 0xEF && next(1) == 0xBF && next(2) >= 0xBE));
  }

  bool read_word(std::string_view& word) {
    const std::size_t start = at;
    while (is_letter(next()) || is_digit(next()) || next() == '_' ||
           (at != start && (next() == '-' || next() == '.'))) {
      ++at;
    }
    word = text.substr(start, at - start);
    return at != start;
  }

  // In YAML, only the escapes that mean the same in JSON whatever follows them.
  bool read_quoted(std::string_view& content) {
    const std::size_t start = ++at;
    for (; next() != '"'; ++at) {
      if (take_exactly('\\') && is_yaml && next() != '"' && next() != '\\') return false;
      if (!is_printable()) return false;
    }
    content = text.substr(start, at++ - start);
    return true;
  }
};
