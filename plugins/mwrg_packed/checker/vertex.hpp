// What the check of one vertex works on: its row, and the options that its edges offer.
#pragma once

#include <functional>

#include "arena.hpp"
#include "table.hpp"

namespace packed {

struct Claim {
  // Every label must be ensured.
  bool ensures;
  // No round may add to a row, except for what with its potential is at least one of these
  // points. They ascend, one after the other. With two dimensions they are minimal too.
  Numbers beyond;
};

class Vertex {
 public:
  Vertex(const Arena& arena, const Table& table, const Claim& claim, std::function<void()> poll)
      : arena(arena),
        claim(claim),
        dimensions(arena.dimensions),
        table_(table),
        poll_(std::move(poll)),
        raised_(dimensions) {}

  // Reads the rows, and checks the potentials. The vertex must have a row.
  void load(Index vertex) {
    number = vertex;
    edges = arena.edges(vertex);
    table_.read(vertex, own);
    if (options.size() < edges.size) options.resize(edges.size);
    for (std::size_t place = 0; place < edges.size; ++place) load(edges[place], options[place]);
    spend(1 + own.size);
  }

  // One of the claim's points that is at most `point` plus the potential, or null.
  const Number* beyond(const Number* point) {
    for (std::size_t axis = 0; axis < dimensions; ++axis)
      raised_[axis] = point[axis] + own.potential[axis];
    const Number* points = claim.beyond.data();
    std::size_t end = 0;
    for (std::size_t above = claim.beyond.size() / dimensions; end < above;) {
      const std::size_t middle = (end + above) / 2;
      points[middle * dimensions] <= raised_[0] ? end = middle + 1 : above = middle;
    }
    while (end-- > 0) {
      if (at_most(&points[end * dimensions], raised_.data(), dimensions))
        return &points[end * dimensions];
      // With two dimensions, the earlier points are greater in the second.
      if (dimensions == 2) break;
    }
    return nullptr;
  }

  // Lets the work be stopped now and then.
  void spend(std::size_t work) {
    if ((work_ += work) < 1 << 14) return;
    work_ = 0;
    poll_();
  }

  const Arena& arena;
  const Claim& claim;
  const std::size_t dimensions;
  Index number = 0;
  Span<Arena::Edge> edges{};
  Row own;
  // For each edge, its head's labels plus its weight. An option may support a label only if it
  // precedes it, rank included. The rank is -1 unless the edge is free.
  std::vector<Row> options;

 private:
  void load(const Arena::Edge& edge, Row& row) {
    const Number* weight = arena.weight(edge);
    table_.read(edge.head, row);
    if (!table_.has_row(edge.head)) return require(beyond(weight));
    for (std::size_t axis = 0; axis < dimensions; ++axis)
      require(row.potential[axis] <= own.potential[axis] + weight[axis]);
    spend(1 + row.size);
    if (arena.is_free(edge)) return;
    const std::size_t size = dimensions;
    for (Number *option = row.numbers.data(), *end = option + row.size * row.width; option != end;
         option += size + 1) {
      for (std::size_t axis = 0; axis < size; ++axis) option[axis] += weight[axis];
      option[size] = -1;
    }
  }

  const Table& table_;
  std::function<void()> poll_;
  std::size_t work_ = 0;
  Numbers raised_;
};

}  // namespace packed
