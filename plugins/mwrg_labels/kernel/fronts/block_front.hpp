// The front for four dimensions and more, laid out for vector instructions.
// `staircase.hpp` describes the interface.
//
// New points are appended. When many have come, all are sorted into blocks of near points, and a
// test looks only into the sorted blocks whose corners allow a hit.
#pragma once

#include <limits>
#include <memory>
#include <span>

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
      : scan_(&block_scan<Number>(dimensions - 1, vector_instructions)),
        axes_(static_cast<std::uint32_t>(dimensions - 1)) {}

  std::size_t size() const { return recent_count_ + (sorted_ ? sorted_->count : 0); }
  [[gnu::always_inline]] void prefetch() const { prefetch_end(recent_); }

  void clear() {
    recent_.clear();
    recent_count_ = 0;
    sorted_.reset();
  }

  bool covers(const Point& point) const {
    const SideScan<Number>& below = scan_->below;
    if (below.last_block(recent_.data(), blocks_for(recent_count_), axes_, &point[1]) >= 0)
      return true;
    return sorted_ && any_sorted_block(below, sorted_->least, point, [&](std::size_t first) {
             return below.last_block(&sorted_->blocks[offset(first, 0)], 1, axes_, &point[1]) == 0;
           });
  }

  bool add(const Point& point) {
    if (covers(point)) return false;
    insert(point);
    return true;
  }

  void insert(const Point& point) {
    remove_recent(point);
    if (sorted_) remove_sorted(point);
    put(recent_, recent_count_++, point);
    if (recent_count_ > 4 * block_size + size() / 8) sort();
  }

  template <class Visit>
  void for_each_join(const Point& point, Visit visit) const {
    if (covers(point)) return visit(point);
    for_each([&](const Point& other) { visit(join(point, other)); });
  }

 private:
  using Number = NumberOf<Point>;
  using Blocks = std::vector<Number>;
  // Fills the places that hold no point, and covers nothing.
  static constexpr Number vacant = std::numeric_limits<Number>::max();

  struct Sorted {
    Blocks blocks;
    // A point for each block.
    Blocks least, greatest;
    std::size_t places;
    // Of the places that are not vacant.
    std::size_t count;
  };

  static std::size_t blocks_for(std::size_t places) {
    return (places + block_size - 1) / block_size;
  }

  std::size_t offset(std::size_t place, std::size_t axis) const {
    return (place / block_size * axes_ + axis) * block_size + place % block_size;
  }

  Point get(const Blocks& blocks, std::size_t place) const {
    return make_point<Point>(axes_ + 1, [&](std::size_t axis) {
      return axis == 0 ? 0 : blocks[offset(place, axis - 1)];
    });
  }

  void put(Blocks& blocks, std::size_t place, const Point& point) const {
    if (offset(place, 0) == blocks.size())
      blocks.resize(blocks.size() + axes_ * block_size, vacant);
    for (std::size_t axis = 0; axis < axes_; ++axis) blocks[offset(place, axis)] = point[axis + 1];
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (std::size_t place = 0; sorted_ && place < sorted_->places; ++place) {
      if (sorted_->blocks[offset(place, 0)] != vacant) visit(get(sorted_->blocks, place));
    }
    for (std::size_t place = 0; place < recent_count_; ++place) visit(get(recent_, place));
  }

  // Tests the first place of each sorted block whose corner is on that side of the point.
  template <class Test>
  bool any_sorted_block(const SideScan<Number>& side, const Blocks& corners, const Point& point,
                        Test test) const {
    const std::size_t count = blocks_for(sorted_->places);
    for (std::size_t first = 0; first < count; first += block_size) {
      for (unsigned lanes = side.lanes(&corners[offset(first, 0)], axes_, &point[1]); lanes != 0;
           lanes &= lanes - 1) {
        const std::size_t block = first + std::countr_zero(lanes);
        if (block < count && test(block * block_size)) return true;
      }
    }
    return false;
  }

  // The last point takes the place of each one that `point` covers.
  void remove_recent(const Point& point) {
    auto block = static_cast<std::ptrdiff_t>(blocks_for(recent_count_));
    while ((block = scan_->above.last_block(recent_.data(), block, axes_, &point[1])) >= 0) {
      const std::size_t first = block * block_size;
      unsigned lanes = scan_->above.lanes(&recent_[offset(first, 0)], axes_, &point[1]);
      lanes &= (1u << std::min(block_size, recent_count_ - first)) - 1;
      while (lanes != 0) {
        const unsigned lane = std::bit_width(lanes) - 1;
        lanes ^= 1u << lane;
        --recent_count_;
        for (std::size_t axis = 0; axis < axes_; ++axis) {
          recent_[offset(first + lane, axis)] = recent_[offset(recent_count_, axis)];
          recent_[offset(recent_count_, axis)] = vacant;
        }
      }
    }
    recent_.resize(blocks_for(recent_count_) * axes_ * block_size);
  }

  void remove_sorted(const Point& point) {
    any_sorted_block(scan_->above, sorted_->greatest, point, [&](std::size_t first) {
      Number* block = &sorted_->blocks[offset(first, 0)];
      for (unsigned lanes = scan_->above.lanes(block, axes_, &point[1]); lanes != 0;
           lanes &= lanes - 1)
        sorted_->count -= std::exchange(block[std::countr_zero(lanes)], vacant) != vacant;
      return false;
    });
  }

  [[gnu::noinline]] void sort() {
    std::vector<Point> points;
    for_each([&](const Point& point) { points.push_back(point); });
    split(points, 0);
    clear();
    sorted_ = std::make_unique<Sorted>();
    sorted_->places = sorted_->count = points.size();
    sorted_->blocks.reserve(blocks_for(points.size()) * axes_ * block_size);
    for (std::size_t first = 0; first < points.size(); first += block_size) {
      Point least = points[first], greatest = least;
      for (std::size_t place = first; place < std::min(first + block_size, points.size());
           ++place) {
        put(sorted_->blocks, place, points[place]);
        least = meet(least, points[place]);
        greatest = join(greatest, points[place]);
      }
      put(sorted_->least, first / block_size, least);
      put(sorted_->greatest, first / block_size, greatest);
    }
  }

  // Halves the points by each axis in turn, as a k-d tree does.
  void split(std::span<Point> points, std::size_t axis) const {
    if (points.size() <= block_size) return;
    const std::size_t half = blocks_for(points.size()) / 2 * block_size;
    std::nth_element(
        points.begin(), points.begin() + half, points.end(),
        [axis](const Point& one, const Point& other) { return one[axis + 1] < other[axis + 1]; });
    split(points.first(half), (axis + 1) % axes_);
    split(points.subspan(half), (axis + 1) % axes_);
  }

  Blocks recent_;
  std::unique_ptr<Sorted> sorted_;
  const BlockScan<Number>* scan_;
  std::uint32_t axes_;
  std::uint32_t recent_count_ = 0;
};

}  // namespace mwrg
