// The kernel's numbers as Python integers, and back.
#pragma once

#include <nanobind/nanobind.h>

#include <cinttypes>
#include <cstdio>
#include <string>

#include "support/natural.hpp"

namespace mwrg {

namespace nb = nanobind;

inline nb::object to_python(std::int64_t number) { return nb::int_(number); }
inline nb::object to_python(std::int32_t number) { return nb::int_(number); }

inline nb::object to_python(Int128 number) {
  const nb::object low = nb::int_(static_cast<std::uint64_t>(number));
  const auto high = static_cast<std::uint64_t>(number >> 64);
  return high == 0 ? low : (nb::int_(high) << nb::int_(64)) | low;
}

inline nb::object to_python(const Natural& number) {
  std::string text = "0";
  for (auto limb = number.limbs().rbegin(); limb != number.limbs().rend(); ++limb) {
    char digits[17];
    std::snprintf(digits, sizeof digits, "%016" PRIx64, *limb);
    text += digits;
  }
  PyObject* result = PyLong_FromString(text.c_str(), nullptr, 16);
  if (!result) throw nb::python_error();
  return nb::steal(result);
}

// The integer must be natural, and fit.
template <class Number>
Number from_python(nb::handle integer) {
  if constexpr (sizeof(Number) <= 8) {
    return nb::cast<Number>(integer);
  } else {
    constexpr unsigned digit_bits = 62;
    const nb::int_ mask((std::int64_t{1} << digit_bits) - 1);
    Number number{};
    unsigned shift = 0;
    for (nb::object rest = nb::borrow(integer); rest > nb::int_(0); shift += digit_bits) {
      number = number + (Number{nb::cast<std::int64_t>(rest & mask)} << shift);
      rest = rest >> nb::int_(digit_bits);
    }
    return number;
  }
}

}  // namespace mwrg
