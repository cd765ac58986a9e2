// Natural numbers of any size, for the games whose sums do not fit in 128 bits.
#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <utility>
#include <vector>

namespace mwrg {

__extension__ using Int128 = __int128;

class Natural {
 public:
  Natural() = default;
  explicit Natural(std::int64_t value) {
    if (value != 0) limbs_.push_back(static_cast<std::uint64_t>(value));
  }

  // The digits in base 2^64, least first. The last is never 0.
  const std::vector<std::uint64_t>& limbs() const { return limbs_; }

  friend bool operator==(const Natural&, const Natural&) = default;
  friend std::strong_ordering operator<=>(const Natural& left, const Natural& right) {
    if (left.limbs_.size() != right.limbs_.size())
      return left.limbs_.size() <=> right.limbs_.size();
    const auto [one, other] =
        std::mismatch(left.limbs_.rbegin(), left.limbs_.rend(), right.limbs_.rbegin());
    return one == left.limbs_.rend() ? std::strong_ordering::equal : *one <=> *other;
  }

  Natural operator+(const Natural& other) const;
  // `other` must not be the greater.
  Natural operator-(const Natural& other) const;
  Natural operator*(std::uint32_t factor) const;
  Natural operator<<(unsigned bits) const;
  Natural operator>>(unsigned bits) const;

 private:
  Int128 limb(std::size_t place) const { return place < limbs_.size() ? limbs_[place] : 0; }

  // The number whose digit at each place, before carrying, is `digit(place)`.
  template <class Digit>
  static Natural carried(std::size_t places, Digit digit);

  std::vector<std::uint64_t> limbs_;
};

}  // namespace mwrg
