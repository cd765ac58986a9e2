// A priority queue that hands out events a level at a time. A level is all events of one `key()`.
// No key may be pushed that is below the level last opened.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <deque>
#include <map>
#include <utility>
#include <vector>

#include "support/natural.hpp"
#include "support/watch.hpp"

namespace mwrg {

// A radix queue. An event is filed under the highest byte in which its key differs from the
// current level, so with small weights it goes straight to its level's bucket, and with large
// ones it is filed again at most once for each byte.
template <class Number, class Event>
class LevelQueue {
 public:
  bool empty() const { return filled_words_ == 0; }

  [[gnu::always_inline]] void push(const Event& event) {
    const unsigned index = bucket_of(event.key());
    Bucket& bucket = buckets_[index];
    if (bucket.size % chunk_size == 0) extend(index);
    bucket.newest->events[bucket.size++ % chunk_size] = event;
  }

  // Makes the least key the current level, and returns it.
  Number open(Watch& watch) {
    const unsigned index = first_filled();
    if (index < radix) return level_ = (level_ & ~Number{radix - 1}) | index;
    level_ = least_key(buckets_[index]);
    empty_bucket(
        index, [&](const Event& event) { push(event); }, watch);
    return level_;
  }

  // Like `open`, unless no key is below `bound`. Then no key below it may be pushed any more.
  bool open_below(Number bound, Watch& watch) {
    if (empty() || floor() >= bound) return false;
    const unsigned index = first_filled();
    level_ = index < radix ? floor() : std::min(least_key(buckets_[index]), bound);
    if (index >= radix)
      empty_bucket(
          index, [&](const Event& event) { push(event); }, watch);
    return level_ < bound;
  }

  // No key is below this. The queue must not be empty.
  Number floor() const {
    const unsigned index = first_filled(), shift = 8 * (index / radix);
    return ((level_ >> shift & ~Number{radix - 1}) | index % radix) << shift;
  }

  std::size_t size() const {
    std::size_t events = 0;
    for (const Bucket& bucket : buckets_) events += bucket.size;
    return events;
  }

  Number level() const { return level_; }
  std::size_t level_size() const { return buckets_[bucket_of(level_)].size; }
  const Event& one_of_level() const { return buckets_[bucket_of(level_)].newest->events[0]; }

  // Visits and removes the current level's events. Those pushed meanwhile stay for a later `open`.
  template <class Visit>
  void drain(Visit visit, Watch& watch) {
    empty_bucket(bucket_of(level_), visit, watch);
  }

 private:
  static constexpr unsigned radix = 256;
  static constexpr unsigned chunk_size = 32;

  // Buckets are lists of recycled chunks, so memory grows in small steps and stays in the cache.
  struct Chunk {
    Chunk() {}
    Chunk* older;
    Event events[chunk_size];
  };
  struct Bucket {
    Chunk* newest = nullptr;
    std::size_t size = 0;
  };

  unsigned bucket_of(Number key) const {
    const Number difference = key ^ level_;
    unsigned byte = (std::bit_width(static_cast<std::uint64_t>(difference) | 1) - 1) / 8;
    if constexpr (sizeof(Number) > 8) {
      const auto high = static_cast<std::uint64_t>(difference >> 64);
      if (high != 0) byte = 8 + (std::bit_width(high) - 1) / 8;
    }
    return byte * radix + static_cast<unsigned>((key >> (8 * byte)) & (radix - 1));
  }

  unsigned first_filled() const {
    const unsigned word = std::countr_zero(filled_words_);
    return word * 64 + std::countr_zero(filled_[word]);
  }

  void extend(unsigned index) {
    Chunk* chunk = spare_ ? std::exchange(spare_, spare_->older) : &chunks_.emplace_back();
    chunk->older = std::exchange(buckets_[index].newest, chunk);
    filled_[index / 64] |= std::uint64_t{1} << (index % 64);
    filled_words_ |= std::uint64_t{1} << (index / 64);
  }

  static unsigned newest_size(const Bucket& bucket) { return (bucket.size - 1) % chunk_size + 1; }

  static Number least_key(const Bucket& bucket) {
    Number least = bucket.newest->events[0].key();
    unsigned size = newest_size(bucket);
    for (const Chunk* chunk = bucket.newest; chunk; chunk = chunk->older, size = chunk_size) {
      for (unsigned at = 0; at < size; ++at) least = std::min(least, chunk->events[at].key());
    }
    return least;
  }

  template <class Visit>
  void empty_bucket(unsigned index, Visit visit, Watch& watch) {
    const Bucket bucket = std::exchange(buckets_[index], {});
    filled_[index / 64] &= ~(std::uint64_t{1} << (index % 64));
    filled_words_ &= ~(std::uint64_t{filled_[index / 64] == 0} << (index / 64));
    unsigned size = newest_size(bucket);
    for (Chunk* chunk = bucket.newest; chunk; size = chunk_size) {
      for (unsigned at = 0; at < size; ++at) visit(chunk->events[at]);
      Chunk* older = std::exchange(chunk->older, spare_);
      spare_ = std::exchange(chunk, older);
      watch.spend(size);
    }
  }

  Number level_ = 0;
  std::uint64_t filled_words_ = 0;
  std::array<std::uint64_t, sizeof(Number) * radix / 64> filled_{};
  std::vector<Bucket> buckets_{sizeof(Number) * radix};
  Chunk* spare_ = nullptr;
  std::deque<Chunk> chunks_;
};

// Numbers of any size have no last byte, so their levels are kept in a tree.
template <class Event>
class LevelQueue<Natural, Event> {
 public:
  bool empty() const { return levels_.empty(); }
  void push(const Event& event) { levels_[event.key()].push_back(event); }
  Natural open(Watch&) { return levels_.begin()->first; }
  std::size_t size() const {
    std::size_t events = 0;
    for (const auto& level : levels_) events += level.second.size();
    return events;
  }
  std::size_t level_size() const { return levels_.begin()->second.size(); }
  const Event& one_of_level() const { return levels_.begin()->second.front(); }

  template <class Visit>
  void drain(Visit visit, Watch& watch) {
    const auto level = levels_.extract(levels_.begin());
    for (const Event& event : level.mapped()) {
      visit(event);
      watch.spend(16);
    }
  }

 private:
  std::map<Natural, std::vector<Event>> levels_;
};

}  // namespace mwrg
