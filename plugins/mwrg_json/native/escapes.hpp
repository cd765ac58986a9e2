// The escapes between double quotes.
#pragma once

#include <charconv>
#include <cstdint>
#include <string>
#include <string_view>

inline void append_utf8(std::string& text, std::uint32_t character) {
  if (character < 0x80) return text.push_back(static_cast<char>(character));
  int following = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  text.push_back(static_cast<char>(0xFF80 >> following | character >> 6 * following));
  while (following-- > 0)
    text.push_back(static_cast<char>(0x80 | (character >> 6 * following & 0x3F)));
}

inline bool read_hexadecimal(std::string_view text, std::size_t digits, std::uint32_t& number) {
  if (text.size() < digits) return false;
  const char* end = text.data() + digits;
  return std::from_chars(text.data(), end, number, 16).ptr == end;
}

// `escape` starts after the backslash. Appends its character and returns its length, or 0.
inline std::size_t append_escaped(std::string& text, std::string_view escape, bool is_yaml) {
  constexpr std::string_view letters = "\"\\/bfnrt", meanings = "\"\\/\b\f\n\r\t";
  if (escape.empty()) return 0;
  const char letter = escape[0];
  if (const std::size_t place = letters.find(letter); place != letters.npos) {
    text.push_back(meanings[place]);
    return 1;
  }
  if (letter != 'u' && !(is_yaml && (letter == 'x' || letter == 'U'))) return 0;
  std::size_t length = letter == 'x' ? 3 : letter == 'u' ? 5 : 9;
  std::uint32_t character = 0, low = 0;
  if (!read_hexadecimal(escape.substr(1), length - 1, character)) return 0;
  // JSON spells the higher characters as two surrogates.
  if (!is_yaml && character >> 10 == 0xD800 >> 10 && escape.substr(length, 2) == "\\u" &&
      read_hexadecimal(escape.substr(length + 2), 4, low) && low >> 10 == 0xDC00 >> 10) {
    character = 0x10000 + ((character & 0x3FF) << 10 | (low & 0x3FF));
    length += 6;
  }
  if (character >> 11 == 0xD800 >> 11 || character > 0x10FFFF) return 0;
  append_utf8(text, character);
  return length;
}
