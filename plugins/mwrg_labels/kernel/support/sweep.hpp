// A set of vertices that is emptied in one ascending pass.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace mwrg {

class Sweep {
 public:
  explicit Sweep(std::uint32_t vertex_count) : words_(vertex_count / 64 + 1) {}

  // A pass reads the whole set, which a level of few events does not repay.
  bool repays(std::size_t events) const { return events > 4 + words_.size() / 8; }

  void mark(std::uint32_t vertex, bool condition = true) {
    words_[vertex / 64] |= std::uint64_t{condition} << (vertex % 64);
  }

  // `visit(vertex)` may mark vertices after `vertex`, and they are visited in the same pass.
  template <class Visit>
  void run(Visit visit) {
    std::uint32_t first_vertex = 0;
    for (std::uint64_t& word : words_) {
      while (word != 0) {
        const std::uint32_t vertex = first_vertex + std::countr_zero(word);
        word &= word - 1;
        visit(vertex);
      }
      first_vertex += 64;
    }
  }

 private:
  std::vector<std::uint64_t> words_;
};

}  // namespace mwrg
