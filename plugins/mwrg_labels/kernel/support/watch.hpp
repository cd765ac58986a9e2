// Lets a search be stopped from outside.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>

namespace mwrg {

// Thrown to leave a search, which keeps what it has recorded.
struct Stopped {};

// Counts one thread's work, and now and then calls `check`, which may throw.
class Watch {
 public:
  explicit Watch(std::function<void(const Watch&)> check) : check_(std::move(check)) {}

  // A unit is about one comparison of two points.
  void spend(std::size_t units) {
    credit_ -= static_cast<std::int64_t>(units);
    if (credit_ < 0) [[unlikely]]
      look();
  }

  [[gnu::noinline]] void look() {
    credit_ = units_between_checks;
    check_(*this);
  }

  std::uint64_t labels = 0;

 private:
  static constexpr std::int64_t units_between_checks = 1 << 13;

  std::function<void(const Watch&)> check_;
  std::int64_t credit_ = units_between_checks;
};

}  // namespace mwrg
