// A set of vertices that is emptied in one ascending pass.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

namespace mwrg {

class Sweep {
 public:
  explicit Sweep(std::uint32_t vertex_count)
      : words_(vertex_count / 64 + 1), summaries_(words_.size() / 64 + 1) {}

  // A pass reads every summary, which a level of few events does not repay.
  bool repays(std::size_t events) const { return events > summaries_.size() / 16; }

  void mark(std::uint32_t vertex, bool condition = true) {
    words_[vertex / 64] |= std::uint64_t{condition} << (vertex % 64);
    summaries_[vertex / 64 / 64] |= std::uint64_t{1} << (vertex / 64 % 64);
  }

  // `visit(vertex)` may mark vertices after `vertex`, and they are visited in the same pass.
  template <class Visit>
  void run(Visit visit) {
    std::uint32_t first_word = 0;
    for (std::uint64_t& summary : summaries_) {
      for (; summary != 0; summary &= summary - 1) {
        const std::uint32_t place = first_word + std::countr_zero(summary);
        for (std::uint64_t& word = words_[place]; word != 0;) {
          const std::uint32_t vertex = 64 * place + std::countr_zero(word);
          word &= word - 1;
          visit(vertex);
        }
      }
      first_word += 64;
    }
  }

 private:
  std::vector<std::uint64_t> words_;
  // A bit for each word that may hold a mark.
  std::vector<std::uint64_t> summaries_;
};

}  // namespace mwrg
