// The reachable product of a game with a monitor. `explored` in product.py is its twin.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <array>
#include <cstdint>
#include <limits>
#include <stdexcept>
#include <unordered_map>
#include <utility>
#include <vector>

namespace nb = nanobind;

namespace {

template <typename Entry>
using Column = nb::ndarray<Entry, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Numbers = Column<const std::int32_t>;
using List = std::vector<std::int32_t>;

constexpr std::int32_t won = 1;  // Stage 0 is lost.
constexpr std::size_t most_entries = std::numeric_limits<std::int32_t>::max();

// The product's number for each (vertex, stage, faults), in pages that are made on first use.
class Numbering {
 public:
  Numbering(std::size_t vertices, std::size_t stages) : vertices_(vertices), stages_(stages) {}

  // It holds -1 until it is set.
  std::int32_t& at(std::int32_t vertex, std::int32_t stage, std::int32_t faults) {
    const Key key{faults * stages_ + stage, static_cast<std::size_t>(vertex) / page_size};
    const auto [entry, is_new] = pages_.try_emplace(key);
    if (is_new) entry->second.assign(vertices_ < page_size ? vertices_ : page_size, -1);
    return entry->second[vertex % page_size];
  }

 private:
  using Key = std::pair<std::uint64_t, std::uint64_t>;
  struct Hash {
    std::size_t operator()(const Key& key) const { return key.first * 0x9e3779b1u + key.second; }
  };
  static constexpr std::size_t page_size = 128;

  std::uint64_t vertices_, stages_;
  std::unordered_map<Key, List, Hash> pages_;
};

// The edges that leave vertex v are `edges[first[v]]` up to `edges[first[v + 1]]`, in file order.
struct Outgoing {
  Outgoing(const Numbers& tails, const Numbers& heads, std::size_t vertices)
      : first(vertices + 2), edges(tails.size()) {
    for (std::size_t edge = 0; edge < tails.size(); ++edge) {
      if (static_cast<std::size_t>(tails(edge)) >= vertices ||
          static_cast<std::size_t>(heads(edge)) >= vertices)
        throw std::invalid_argument("an edge has an end that is no vertex");
      ++first[tails(edge) + 2];
    }
    for (std::size_t vertex = 2; vertex < first.size(); ++vertex) first[vertex] += first[vertex - 1];
    for (std::size_t edge = 0; edge < tails.size(); ++edge)
      edges[first[tails(edge) + 1]++] = static_cast<std::int32_t>(edge);
  }

  List first, edges;
};

// The columns go to `take` a stretch at a time, so that the long ones are written only once.
void explore(Numbers tails, Numbers heads, nb::bytes faulty, Numbers player2, Numbers classes,
             Numbers moves, std::size_t stages, std::int32_t first_stage,
             std::int32_t most_faults, Numbers starts, nb::callable take) {
  const std::size_t vertices = classes.size(), letters = moves.size() / stages;
  const Outgoing outgoing(tails, heads, vertices);
  const char* is_faulty = faulty.size() ? faulty.c_str() : nullptr;
  std::vector<char> is_player2(vertices);
  for (std::size_t i = 0; i < player2.size(); ++i) is_player2.at(player2(i)) = 1;

  std::array<List, 8> columns;
  List &vertex_of = columns[0], &stage_of = columns[1], &faults_of = columns[2];
  List &new_tails = columns[3], &new_heads = columns[4], &edge_of = columns[5];
  List &targets = columns[6], &opposed = columns[7];
  Numbering numbering(vertices, stages);
  const auto entering = [&](std::int32_t vertex, std::int32_t before, std::int32_t faults) {
    const std::int32_t stage = moves(before * letters + classes(vertex));
    std::int32_t& number = numbering.at(vertex, stage, faults);
    if (number < 0) {
      number = static_cast<std::int32_t>(vertex_of.size());
      vertex_of.push_back(vertex);
      stage_of.push_back(stage);
      faults_of.push_back(faults);
    }
    return number;
  };

  for (std::size_t i = 0; i < starts.size(); ++i) {
    if (static_cast<std::size_t>(starts(i)) >= vertices) throw std::invalid_argument("no such start");
    entering(starts(i), first_stage, 0);
  }
  std::size_t edge_count = 0;
  std::array<std::size_t, 3> vertices_taken{};  // The search still reads these columns.
  const auto hand_over = [&] {
    edge_count += edge_of.size();
    nb::list stretches;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const std::size_t from = i < 3 ? std::exchange(vertices_taken[i], columns[i].size()) : 0;
      stretches.append(nb::bytes(columns[i].data() + from, (columns[i].size() - from) * sizeof(std::int32_t)));
      if (i >= 3) columns[i].clear();
    }
    take(stretches);
  };
  for (std::int32_t tail = 0; static_cast<std::size_t>(tail) < vertex_of.size(); ++tail) {
    if (edge_of.size() >= 1 << 14) hand_over();
    const std::int32_t vertex = vertex_of[tail], stage = stage_of[tail], spent = faults_of[tail];
    if (stage == won) targets.push_back(tail);
    if (is_player2[vertex]) opposed.push_back(tail);
    if (stage <= won) continue;
    for (std::int32_t i = outgoing.first[vertex]; i < outgoing.first[vertex + 1]; ++i) {
      const std::int32_t edge = outgoing.edges[i], faults = spent + (is_faulty && is_faulty[edge]);
      if (faults > most_faults) continue;
      if (edge_count + edge_of.size() + starts.size() >= most_entries)
        throw std::overflow_error("under the mission the game has over 2^31 edges, the limit");
      new_tails.push_back(tail);
      new_heads.push_back(entering(heads(edge), stage, faults));
      edge_of.push_back(edge);
    }
  }
  hand_over();
}

void gather(Column<const std::int64_t> column, Numbers places, Column<std::int64_t> into) {
  for (std::size_t i = 0; i < places.size(); ++i) into(i) = column(places(i));
}

}  // namespace

NB_MODULE(_product, module) {
  module.def("explore", &explore);
  module.def("gather", &gather);
}
