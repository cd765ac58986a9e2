// The tokens of JSON, and those of YAML that can be read in only one way.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "escapes.hpp"

// digits / 10^places, with no more places than it needs.
struct Number {
  std::int64_t digits = 0;
  int places = 0;
};

// YAML's two styles: between brackets, as all of JSON is, or laid out by indentation.
enum class Style { flow, block };

class Cursor {
 public:
  Cursor(std::string_view text, bool is_yaml) : text(text), is_yaml(is_yaml) {}

  std::size_t position() const { return at; }
  std::size_t column() const { return at - line_start; }
  // Where the last token that was read ends.
  std::size_t content_end() const { return last_content; }
  bool is_at_end() const { return at == text.size(); }

  std::size_t skip_spaces() {
    const std::size_t start = at;
    while (next() == ' ') ++at;
    return at - start;
  }

  // Takes the symbol if it comes next, after any white space.
  bool take(char symbol) {
    skip_white_space();
    return take_exactly(symbol) && (last_content = at);
  }

  // In YAML, an indented line may go on with what follows a comma.
  bool take_comma() {
    if (!take(',')) return false;
    if (is_yaml && !take_text("\n ")) take_text("\r\n ");
    return true;
  }

  bool take_word(std::string_view word) {
    skip_white_space();
    return take_text(word) && (last_content = at);
  }

  // The dash before an item of a list in block style.
  bool take_dash() { return take_text("- "); }

  // In YAML: passes the end of this line, and the blank lines and comments that follow. False,
  // without a move, if more than a comment is left on this line.
  bool skip_to_next_content() {
    const std::size_t start = at, first_line = line_start;
    while (true) {
      if ((skip_spaces() > 0 || at == line_start) && next() == '#') {
        while (is_printable()) ++at;
      }
      if (is_at_end()) line_start = at;
      if (!take_text("\n") && !take_text("\r\n")) break;
      line_start = at;
    }
    if (is_at_end() || (line_start != first_line && is_printable())) return true;
    at = start;
    line_start = first_line;
    return false;
  }

  // What these two read is valid until the next call of either.
  bool read_key(std::string_view& key, Style style) {
    skip_white_space();
    const std::size_t start = at;
    if (!is_yaml) return next() == '"' && read_quoted(key) && take(':');
    if (next() == '<' || !read_name(key, style)) return false;  // `<<` merges mappings.
    return at - start <= max_yaml_key && take_exactly(':') &&
           (next() == ' ' || next() == '\n' || next() == '\r');
  }

  bool read_name(std::string_view& name, Style style) {
    skip_white_space();
    const bool is_read = is_at_quote() ? read_quoted(name)
                         : is_yaml     ? read_plain(name, style)
                                       : read_integer(name);
    last_content = at;
    return is_read;
  }

  // The name after YAML's `&` or `*`.
  bool read_anchor(std::string_view& name) {
    const std::size_t start = at;
    while (is_letter(next()) || is_digit(next())) ++at;
    name = text.substr(start, at - start);
    last_content = at;
    return at != start && (next() <= ' ' || next() == ',' || next() == '}');
  }

  bool read_number(Number& number) {
    skip_white_space();
    const char quote = is_at_quote() ? text[at++] : 0;
    if (!read_numeral(number) || (quote && !take_exactly(quote))) return false;
    last_content = at;
    return true;
  }

 private:
  static constexpr std::size_t max_digits = 18;
  static constexpr std::size_t max_yaml_key = 500;  // YAML's own limit is 1,024 characters.
  static constexpr int max_places = 60;             // Twice this fits in a signed byte.

  std::string_view text;
  bool is_yaml;
  std::size_t at = 0, line_start = 0, last_content = 0;
  std::string unescaped;

  unsigned char next(std::size_t ahead = 0) const {
    return at + ahead < text.size() ? text[at + ahead] : 0;
  }

  static bool is_digit(unsigned char c) { return c >= '0' && c <= '9'; }
  static bool is_letter(unsigned char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
  bool is_among(std::string_view symbols) const { return symbols.find(next()) != symbols.npos; }
  bool is_at_quote() const { return next() == '"' || (is_yaml && next() == '\''); }

  bool take_exactly(char symbol) { return next() == symbol && ++at; }

  bool take_text(std::string_view word) {
    if (text.substr(at, word.size()) != word) return false;
    at += word.size();
    return true;
  }

  void skip_white_space() {
    while (next() == ' ' || (!is_yaml && (next() == '\n' || next() == '\r' || next() == '\t'))) {
      ++at;
    }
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

  bool read_numeral(Number& number) {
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

  bool read_integer(std::string_view& name) {
    const std::size_t start = at;
    take_exactly('-');
    if (!is_digit(next())) return false;
    if (!take_exactly('0')) {
      while (is_digit(next())) ++at;
    }
    name = text.substr(start, at - start);
    return name.size() <= max_digits;
  }

  // YAML refuses U+007F to U+009F, U+FFFE and U+FFFF, and breaks lines at U+2028 and U+2029.
  // Its parsers differ on U+FEFF.
  bool is_printable() const {
    const unsigned char first = next();
    if (!is_yaml || first < 0x7F) return first >= ' ';
    return !(first == 0x7F || (first == 0xC2 && next(1) < 0xA0) ||
             (first == 0xE2 && next(1) == 0x80 && (next(2) | 1) == 0xA9) ||
             (first == 0xEF && next(1) == 0xBB && next(2) == 0xBF) ||
             (first == 0xEF && next(1) == 0xBF && next(2) >= 0xBE));
  }

  // YAML's text without quotes, as far as it stands on this line.
  bool read_plain(std::string_view& name, Style style) {
    const std::size_t start = at;
    std::size_t end = at;
    for (; is_printable(); ++at) {
      if (!is_letter(next()) && !is_digit(next())) {
        if (at == start && is_among("?:,[]{}#&*!|>%@`")) break;
        if (at == start && next() == '-' && !is_digit(next(1))) break;
        if (next() == ':' && (style == Style::flow || next(1) <= ' ' || next(1) >= 0x7F)) break;
        if (next() == '#' && at != end) break;
        if (style == Style::flow && is_among(",?[]{}")) break;
      }
      if (next() != ' ') end = at + 1;
    }
    at = end;
    name = text.substr(start, end - start);
    return end != start;
  }

  bool read_quoted(std::string_view& content) {
    const unsigned char quote = text[at++], escape = quote == '"' ? '\\' : quote;
    std::size_t start = at;
    unescaped.clear();
    while (next() != quote || (quote == escape && next(1) == quote)) {
      if (!is_printable()) return false;
      if (static_cast<unsigned char>(text[at++]) != escape) continue;
      unescaped.append(text.substr(start, at - start - (quote != escape)));
      const std::size_t length =
          quote == escape ? 1 : append_escaped(unescaped, text.substr(at), is_yaml);
      if (length == 0) return false;
      start = at += length;
    }
    content = text.substr(start, at++ - start);
    if (!unescaped.empty()) content = unescaped.append(content);
    return true;
  }
};
