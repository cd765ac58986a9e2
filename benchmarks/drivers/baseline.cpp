// Plain label setting for games: a binary heap, lower bounds from the start, and no strategies.
// Compile with -DWEIGHTS=N. Usage: baseline GRAPH PLAYER2 SOURCE TARGET
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <limits>
#include <queue>
#include <string>
#include <utility>
#include <vector>

namespace {

constexpr std::size_t dimensions = WEIGHTS;
using Number = std::int32_t;
using Point = std::array<Number, dimensions>;
using Vertex = std::uint32_t;
constexpr Number unreached = std::numeric_limits<Number>::max();

template <class Item>
using Heap = std::priority_queue<Item, std::vector<Item>, std::greater<>>;

struct Edge {
  Vertex tail, head;
  Point weight;
};

struct Game {
  std::vector<Edge> edges;
  std::vector<bool> is_player2;
  Vertex start, target;
};

// The minimal points so far. Labels come in lexicographic order, so the first weight is ignored.
// With two weights this is one number, with three a staircase, and with more a list.
class Front {
 public:
  bool covers(const Point& point) const {
    if constexpr (dimensions == 2) return least_ <= point[1];
    if constexpr (dimensions == 3) {
      const auto after = step_after(point);
      return after != points_.begin() && is_below(after[-1], point);
    }
    return std::any_of(points_.rbegin(), points_.rend(),
                       [&](const Point& old) { return is_below(old, point); });
  }

  void add(const Point& point) {
    least_ = point[1];
    if constexpr (dimensions == 2) return;
    const auto is_covered = [&](const Point& old) { return is_below(point, old); };
    points_.erase(std::remove_if(points_.begin(), points_.end(), is_covered), points_.end());
    points_.insert(dimensions == 3 ? step_after(point) : points_.end(), point);
  }

  // Adds the maxima of `point` and each point of the front, or just the least if one is.
  void join(const Point& point, std::vector<Point>& joins) const {
    if (covers(point)) return joins.push_back(point);
    if (dimensions == 2 && least_ != unreached) return joins.push_back({point[0], least_});
    for (Point joined : points_) {
      for (std::size_t axis = 0; axis < dimensions; ++axis)
        joined[axis] = std::max(joined[axis], point[axis]);
      joins.push_back(joined);
    }
  }

 private:
  static bool is_below(const Point& left, const Point& right) {
    return std::equal(left.begin() + 1, left.end(), right.begin() + 1, std::less_equal<>());
  }

  std::vector<Point>::const_iterator step_after(const Point& point) const {
    return std::partition_point(points_.begin(), points_.end(),
                                [&](const Point& step) { return step[1] <= point[1]; });
  }

  Number least_ = unreached;
  std::vector<Point> points_;
};

// Works back from the target. A label is what player 1 can ensure from a vertex, plus the vertex's
// lower bound. Each vertex has a front, and so has each edge of player 2.
class Search {
 public:
  explicit Search(const Game& game)
      : game_(game),
        vertex_count_(game.is_player2.size()),
        exits_(vertex_count_),
        entrances_(vertex_count_),
        lower_bounds_(vertex_count_),
        fronts_(vertex_count_ + game.edges.size()) {
    for (std::uint32_t edge = 0; edge < game.edges.size(); ++edge) {
      if (game.edges[edge].tail == game.target) continue;
      exits_[game.edges[edge].tail].push_back(edge);
      entrances_[game.edges[edge].head].push_back(edge);
    }
    for (std::size_t axis = 0; axis < dimensions; ++axis) find_lower_bounds(axis);
  }

  std::vector<Point> frontier() {
    std::vector<Point> found;
    if (is_reached(game_.target)) offer(game_.target, lower_bounds_[game_.target]);
    while (!heap_.empty()) {
      const auto [point, place] = heap_.top();
      heap_.pop();
      if (!is_useful(place, point)) continue;
      fronts_[place].add(point);
      if (place >= vertex_count_) {
        join_with_other_edges(place - vertex_count_, point);
        continue;
      }
      ++labels;
      if (place == game_.start) {
        found.push_back(point);
      } else {
        extend(place, point);
      }
    }
    return found;
  }

  std::uint64_t labels = 0;

 private:
  // Dijkstra's algorithm from the start, as if both players helped.
  void find_lower_bounds(std::size_t axis) {
    for (Point& bound : lower_bounds_) bound[axis] = unreached;
    Heap<std::pair<Number, Vertex>> heap;
    heap.push({lower_bounds_[game_.start][axis] = 0, game_.start});
    while (!heap.empty()) {
      const auto [distance, vertex] = heap.top();
      heap.pop();
      if (distance > lower_bounds_[vertex][axis]) continue;
      for (const std::uint32_t number : exits_[vertex]) {
        const Edge& edge = game_.edges[number];
        Number& known = lower_bounds_[edge.head][axis];
        if (distance + edge.weight[axis] < known)
          heap.push({known = distance + edge.weight[axis], edge.head});
      }
    }
  }

  bool is_reached(Vertex vertex) const { return lower_bounds_[vertex][0] != unreached; }

  bool is_useful(std::uint32_t place, const Point& point) const {
    return !fronts_[place].covers(point) && !fronts_[game_.start].covers(point);
  }

  void offer(std::uint32_t place, const Point& point) {
    if (is_useful(place, point)) heap_.push({point, place});
  }

  void extend(Vertex vertex, const Point& point) {
    for (const std::uint32_t number : entrances_[vertex]) {
      const Edge& edge = game_.edges[number];
      if (!is_reached(edge.tail)) continue;
      Point further = point;
      for (std::size_t axis = 0; axis < dimensions; ++axis) {
        further[axis] +=
            edge.weight[axis] + lower_bounds_[edge.tail][axis] - lower_bounds_[vertex][axis];
      }
      offer(game_.is_player2[edge.tail] ? vertex_count_ + number : edge.tail, further);
    }
  }

  // Player 2 may take any edge, so player 1 ensures the maximum of one label from each.
  void join_with_other_edges(std::uint32_t edge, const Point& point) {
    const Vertex vertex = game_.edges[edge].tail;
    joins_.assign(1, point);
    for (const std::uint32_t other : exits_[vertex]) {
      if (other == edge) continue;
      partial_.swap(joins_);
      joins_.clear();
      for (const Point& partial : partial_) fronts_[vertex_count_ + other].join(partial, joins_);
    }
    for (const Point& joined : joins_) offer(vertex, joined);
  }

  const Game& game_;
  const std::uint32_t vertex_count_;
  std::vector<std::vector<std::uint32_t>> exits_, entrances_;
  std::vector<Point> lower_bounds_;
  std::vector<Front> fronts_;
  Heap<std::pair<Point, std::uint32_t>> heap_;
  std::vector<Point> joins_, partial_;
};

Game read_game(char** arguments) {
  Game game{{}, {}, Vertex(std::stoul(arguments[3])), Vertex(std::stoul(arguments[4]))};
  Vertex last = std::max(game.start, game.target);
  std::ifstream graph(arguments[1]), player2(arguments[2]);
  for (std::string kind; graph >> kind; graph.ignore(std::numeric_limits<int>::max(), '\n')) {
    if (kind != "a") continue;
    Edge& edge = game.edges.emplace_back();
    graph >> edge.tail >> edge.head;
    for (Number& weight : edge.weight) graph >> weight;
    last = std::max({last, edge.tail, edge.head});
  }
  game.is_player2.resize(last + 1);
  for (Vertex vertex; player2 >> vertex;) game.is_player2.at(vertex) = true;
  return game;
}

}  // namespace

int main(int count, char** arguments) {
  if (count != 5) {
    std::cerr << "usage: baseline GRAPH PLAYER2 SOURCE TARGET\n";
    return 2;
  }
  const Game game = read_game(arguments);

  const auto started = std::chrono::steady_clock::now();
  Search search(game);
  const std::vector<Point> frontier = search.frontier();
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - started;

  std::cout << "{\"seconds\": " << elapsed.count() << ", \"labels\": " << search.labels
            << ", \"value\": [";
  const char* separator = "";
  for (const Point& point : frontier) {
    std::cout << std::exchange(separator, ", ") << '[' << point[0];
    for (std::size_t axis = 1; axis < dimensions; ++axis) std::cout << ", " << point[axis];
    std::cout << ']';
  }
  std::cout << "]}\n";
}
