// With `--epsilon`, tells from a sample of an exact search's labels whether merging would be
// faster.
#pragma once

#include <algorithm>
#include <cstdint>

namespace mwrg {

// Thrown to leave an exact search for the one that merges.
struct Crowded {};

class Crowding {
 public:
  // Takes a label, which is either near one that its vertex had already or apart from them all.
  void note(bool is_near) {
    apart_ += !is_near;
    if (++noted_ < 128 + earlier_ / 4) return;
    earlier_ += noted_;
    // Merging starts afresh, so the more has been done, the more it has to save.
    const double most_apart = std::clamp(420.0 / (earlier_ * shares), 0.01, 0.42);
    if (apart_ <= most_apart * noted_) throw Crowded{};
    apart_ = noted_ = 0;
  }

  // How many samples like this one make up the search's.
  unsigned shares = 1;

 private:
  std::uint64_t earlier_ = 0;
  std::uint64_t noted_ = 0;
  std::uint64_t apart_ = 0;
};

}  // namespace mwrg
