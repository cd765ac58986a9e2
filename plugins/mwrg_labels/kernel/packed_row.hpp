// One vertex's labels, as the differences that a `.proof` file holds. See docs/proofs.md.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

namespace mwrg {

template <class Bytes>
void put_number(Bytes& bytes, std::uint64_t number) {
  for (; number > 127; number >>= 7) bytes.push_back(static_cast<char>(number | 128));
  bytes.push_back(static_cast<char>(number));
}

// The latest bytes wait in the row itself, so that most labels touch one line of the cache.
class PackedRow {
 public:
  std::uint32_t count = 0;
  // The rank of all its labels, or 0 if each has its own after its coordinates.
  std::uint32_t rank : 31 = 0;
  // Labels of one level come in any order, and may dominate each other.
  std::uint32_t repeats_level : 1 = false;

  void push_back(char byte) {
    if (waiting_ == sizeof latest_) bytes();
    latest_[waiting_++] = byte;
  }
  std::size_t size() const { return bytes_.size() + waiting_; }
  const std::string& bytes() { return bytes_.append(latest_, std::exchange(waiting_, 0)); }

  // `last` is the label before, and becomes this one.
  void add(const std::int64_t* label, std::int64_t* last, std::size_t dimensions) {
    if (count++ > 0 && label[0] == last[0]) repeats_level = true;
    put_number(*this, label[0] - last[0]);
    last[0] = label[0];
    for (std::size_t axis = 1, end = width(dimensions); axis < end; ++axis) {
      const std::int64_t change = label[axis] - last[axis];
      put_number(*this, change < 0 ? -2 * change - 1 : 2 * change);
      last[axis] = label[axis];
    }
  }

  // Leaves the minimal labels, in ascending order.
  void tidy(std::size_t dimensions) {
    if (!repeats_level) return;
    const std::size_t size = width(dimensions);
    const std::vector<std::int64_t> numbers = unpacked(size);
    std::vector<const std::int64_t*> level, kept;
    std::vector<std::int64_t> last(size, 0);
    bytes_.clear();
    count = 0;
    for (std::size_t at = 0; at < numbers.size();) {
      level.clear();
      for (const auto first = numbers[at]; at < numbers.size() && numbers[at] == first; at += size)
        level.push_back(&numbers[at]);
      std::sort(level.begin(), level.end(), [&](auto left, auto right) {
        return std::lexicographical_compare(left, left + size, right, right + size);
      });
      kept.clear();
      for (const std::int64_t* label : level) {
        const auto dominates = [&](const std::int64_t* rival) {
          return std::equal(rival, rival + dimensions, label, std::less_equal<>());
        };
        // Where two dimensions are left to differ in, the latest minimal label is the only rival.
        const auto rivals = dimensions <= 3 && !kept.empty() ? kept.end() - 1 : kept.begin();
        if (std::any_of(rivals, kept.end(), dominates)) continue;
        kept.push_back(label);
        add(label, last.data(), dimensions);
      }
    }
  }

 private:
  std::size_t width(std::size_t dimensions) const { return dimensions + (rank == 0); }

  std::vector<std::int64_t> unpacked(std::size_t size) {
    std::vector<std::int64_t> numbers(count * size);
    const char* byte = bytes().data();
    for (std::size_t at = 0, axis = 0; at < numbers.size(); ++at) {
      std::int64_t change = 0;
      for (unsigned shift = 0, more = 1; more; shift += 7, more = *byte++ & 128)
        change |= std::int64_t{*byte & 127} << shift;
      if (axis > 0) change = change % 2 ? -(change / 2) - 1 : change / 2;
      numbers[at] = change + (at < size ? 0 : numbers[at - size]);
      if (++axis == size) axis = 0;
    }
    return numbers;
  }

  std::uint8_t waiting_ = 0;
  char latest_[23];
  std::string bytes_;
};

}  // namespace mwrg
