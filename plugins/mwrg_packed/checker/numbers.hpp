// The checker's numbers, and how they are read from bytes that nobody vouches for.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace packed {

using Number = std::int64_t;
using Numbers = std::vector<Number>;
using Index = std::uint32_t;

// Every number that enters is natural and below this, and no sum has more than four terms.
inline constexpr Number wide = Number{1} << 60;
inline constexpr Number infinite = 4 * wide;

// Something is false, malformed or too wide. The Python twin then finds out which.
struct Doubt {};

inline void require(bool condition) {
  if (!condition) throw Doubt{};
}

inline Number narrow(Number number) {
  require(0 <= number && number < wide);
  return number;
}

inline bool at_most(const Number* left, const Number* right, std::size_t size) {
  bool above = false;
  for (std::size_t axis = 0; axis < size; ++axis) above |= left[axis] > right[axis];
  return !above;
}

// In the lexicographic order.
inline bool precedes(const Number* left, const Number* right, std::size_t size) {
  for (std::size_t axis = 0; axis < size; ++axis) {
    if (left[axis] != right[axis]) return left[axis] < right[axis];
  }
  return false;
}

class Cursor {
 public:
  explicit Cursor(std::string_view bytes) : at_(bytes.data()), end_(at_ + bytes.size()) {}

  bool at_end() const { return at_ == end_; }

  // Seven bits a byte, the lowest first. Nine bytes cannot overflow.
  Number number() {
    Number number = 0;
    for (unsigned shift = 0;; shift += 7) {
      require(at_ != end_ && shift < 63);
      const auto byte = static_cast<unsigned char>(*at_++);
      number |= Number{byte & 127} << shift;
      if (byte < 128) return number;
    }
  }

  // `last`, changed by a number that spells 0, -1, 1, -2, ... as 0, 1, 2, 3, ...
  Number changed(Number last) {
    const Number folded = number();
    return narrow(last + ((folded >> 1) ^ -(folded & 1)));
  }

  // A number of things, each of which takes a byte at least.
  std::size_t count() {
    const Number count = number();
    require(count <= end_ - at_);
    return static_cast<std::size_t>(count);
  }

  // The bytes that follow their own count.
  std::string_view part() {
    const std::size_t size = count();
    at_ += size;
    return {at_ - size, size};
  }

 private:
  const char* at_;
  const char* end_;
};

}  // namespace packed
