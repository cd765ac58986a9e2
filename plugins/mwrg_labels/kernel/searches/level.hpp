// What the two exact searches have in common with those who run them.
//
// A search settles one level at a time, at the vertices that it owns just then. What several
// searches of one arena share is its `Shared`, each part of which belongs to one vertex.
#pragma once

#include "searches/arena.hpp"
#include "support/level_queue.hpp"

namespace mwrg {

// A point that an edge offers to a slot of its tail.
template <class Point>
struct Event {
  Point point;
  Slot slot;
  Vertex vertex;
  const NumberOf<Point>& key() const { return point[0]; }
};

template <class Point>
using EventQueue = LevelQueue<NumberOf<Point>, Event<Point>>;

struct VertexRange {
  Vertex first = 0;
  Vertex end = none;
  bool holds(Vertex vertex) const { return vertex - first < end - first; }
};

// What a search leaves for others.
template <class Point>
struct Outbox {
  // Events for vertices after those that it owns.
  std::vector<Event<Point>> events;
  // For each new point of the start: whatever is at least this is no longer wanted.
  std::vector<Point> goals;
};

}  // namespace mwrg
