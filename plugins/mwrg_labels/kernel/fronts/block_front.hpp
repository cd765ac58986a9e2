// The front for four dimensions and more, laid out for vector instructions.
// `staircase.hpp` describes the interface.
#pragma once

#include <limits>

#include "fronts/block_scan.hpp"
#include "fronts/point.hpp"
#include "support/array.hpp"

namespace mwrg {

template <class AnyPoint>
class BlockFront {
 public:
  using Point = AnyPoint;
  using Label = Point;

  BlockFront(std::size_t dimensions, bool vector_instructions)
      : scan_(&block_scan<Number>(dimensions - 1, vector_instructions)), axes_(dimensions - 1) {}

  std::size_t size() const { return size_; }
  void prefetch() const { prefetch_end(numbers_); }

  bool covers(const Point& point) const {
    return scan_->last_below(numbers_.data(), block_count(), axes_, &point[1]) >= 0;
  }

  bool add(const Point& point) {
    if (covers(point)) return false;
    remove_covered_by(point);
    if (offset(size_, 0) == numbers_.size())
      numbers_.resize(numbers_.size() + axes_ * block_size, vacant);
    for (std::size_t axis = 0; axis < axes_; ++axis)
      numbers_[offset(size_, axis)] = point[axis + 1];
    ++size_;
    return true;
  }

  template <class Visit>
  void for_each_join(const Point& point, Visit visit) const {
    if (covers(point)) return visit(point);
    for (std::size_t place = 0; place < size_; ++place) visit(join(point, point_at(place)));
  }

 private:
  using Number = NumberOf<Point>;
  // Fills the rest of the last block, and covers nothing.
  static constexpr Number vacant = std::numeric_limits<Number>::max();

  std::size_t block_count() const { return (size_ + block_size - 1) / block_size; }

  std::size_t offset(std::size_t place, std::size_t axis) const {
    return (place / block_size * axes_ + axis) * block_size + place % block_size;
  }

  Point point_at(std::size_t place) const {
    return make_point<Point>(axes_ + 1, [&](std::size_t axis) {
      return axis == 0 ? 0 : numbers_[offset(place, axis - 1)];
    });
  }

  void remove_covered_by(const Point& point) {
    std::ptrdiff_t block = static_cast<std::ptrdiff_t>(block_count());
    while ((block = scan_->last_above(numbers_.data(), block, axes_, &point[1])) >= 0) {
      const std::size_t first = block * block_size;
      std::array<Number, block_size> kept{};
      for (std::size_t axis = 0; axis < axes_; ++axis) {
        const Number* row = &numbers_[offset(first, axis)];
        for (std::size_t lane = 0; lane < block_size; ++lane)
          kept[lane] |= row[lane] < point[axis + 1];
      }
      for (std::size_t lane = std::min(block_size, size_ - first); lane-- > 0;) {
        if (!kept[lane]) remove(first + lane);
      }
    }
  }

  void remove(std::size_t place) {
    --size_;
    for (std::size_t axis = 0; axis < axes_; ++axis) {
      numbers_[offset(place, axis)] = numbers_[offset(size_, axis)];
      numbers_[offset(size_, axis)] = vacant;
    }
    numbers_.resize(block_count() * axes_ * block_size);
  }

  std::vector<Number> numbers_;
  const BlockScan<Number>* scan_;
  std::size_t axes_;
  std::size_t size_ = 0;
};

}  // namespace mwrg
