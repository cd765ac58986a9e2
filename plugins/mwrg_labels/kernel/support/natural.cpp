#include "support/natural.hpp"

namespace mwrg {

template <class Digit>
Natural Natural::carried(std::size_t places, Digit digit) {
  Natural result;
  result.limbs_.reserve(places);
  Int128 carry = 0;
  for (std::size_t place = 0; place < places; ++place) {
    carry += digit(place);
    result.limbs_.push_back(static_cast<std::uint64_t>(carry));
    carry >>= 64;
  }
  while (!result.limbs_.empty() && result.limbs_.back() == 0) result.limbs_.pop_back();
  return result;
}

Natural Natural::operator+(const Natural& other) const {
  return carried(std::max(limbs_.size(), other.limbs_.size()) + 1,
                 [&](std::size_t place) { return limb(place) + other.limb(place); });
}

Natural Natural::operator-(const Natural& other) const {
  return carried(limbs_.size(), [&](std::size_t place) { return limb(place) - other.limb(place); });
}

Natural Natural::operator*(std::uint32_t factor) const {
  return carried(limbs_.size() + 1, [&](std::size_t place) { return limb(place) * factor; });
}

Natural Natural::operator<<(unsigned bits) const {
  const std::size_t whole = bits / 64;
  return carried(limbs_.size() + whole + 1, [&](std::size_t place) {
    return place < whole ? 0 : limb(place - whole) << (bits % 64);
  });
}

Natural Natural::operator>>(unsigned bits) const {
  const std::size_t whole = bits / 64;
  const unsigned part = bits % 64;
  return carried(limbs_.size(), [&](std::size_t place) -> Int128 {
    const auto low = static_cast<std::uint64_t>(limb(place + whole));
    const auto high = static_cast<std::uint64_t>(limb(place + whole + 1));
    return part == 0 ? low : (low >> part) | (high << (64 - part));
  });
}

}  // namespace mwrg
