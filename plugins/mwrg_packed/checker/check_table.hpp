// Checks every vertex of a table. Each reads only its own row and its heads', so threads share
// them.
#pragma once

#include <atomic>
#include <chrono>
#include <future>
#include <system_error>

#include "pairs.hpp"
#include "sweep.hpp"
#include "totals.hpp"

namespace packed {

class TableCheck {
 public:
  TableCheck(const Arena& arena, const Table& table, const Claim& claim)
      : arena_(arena), table_(table), claim_(claim), doubted_(table.size()) {
    require(table.size() == arena.vertex_count);
    require(claim.beyond.size() % arena.dimensions == 0);
    for (const Number number : claim.beyond) require(0 <= number && number <= infinite);
  }

  // The first vertex that is in doubt, or else the number of vertices. `poll` may throw.
  std::size_t run(unsigned threads, const std::function<void()>& poll) {
    const auto obey = [this] {
      if (is_cancelled_) throw Cancelled{};
    };
    std::vector<std::future<void>> helpers;
    try {
      try {
        while (helpers.size() + 1 < threads)
          helpers.push_back(std::async(std::launch::async, [&] { work(obey); }));
      } catch (const std::system_error&) {  // Fewer threads do the same work.
      }
      work(poll);
      for (std::future<void>& helper : helpers) {
        while (helper.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready) poll();
        helper.get();
      }
    } catch (...) {
      is_cancelled_ = true;
      throw;
    }
    return doubted_;
  }

 private:
  struct Cancelled {};
  static constexpr std::size_t share = 16;

  void work(const std::function<void()>& poll) {
    Vertex vertex(arena_, table_, claim_, poll);
    const std::size_t size = arena_.dimensions;
    if (arena_.is_total) return work<TotalCheck>(vertex);
    if (size == 2 && !arena_.is_permissive) return work<PairCheck>(vertex);
    if (size == 2) return work<SweepCheck<2>>(vertex);
    if (size == 3) return work<SweepCheck<3>>(vertex);
    if (size == 4) return work<SweepCheck<4>>(vertex);
    work<SweepCheck<0>>(vertex);
  }

  template <class Check>
  void work(Vertex& vertex) {
    Check check(vertex);
    for (std::size_t first; (first = next_.fetch_add(share)) < doubted_;) {
      for (std::size_t number = first; number < first + share && number < doubted_; ++number) {
        if (!table_.has_row(static_cast<Index>(number))) continue;
        try {
          vertex.load(static_cast<Index>(number));
          check.run();
        } catch (const Doubt&) {
          std::size_t known = doubted_;
          while (number < known && !doubted_.compare_exchange_weak(known, number)) {
          }
        }
      }
    }
  }

  const Arena& arena_;
  const Table& table_;
  const Claim& claim_;
  std::atomic<std::size_t> doubted_;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<bool> is_cancelled_ = false;
};

}  // namespace packed
