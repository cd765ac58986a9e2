// A one-player frontier of two weights by Boost's r_c_shortest_paths.
// Usage: boost GRAPH SOURCE TARGET
#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/r_c_shortest_paths.hpp>
#include <chrono>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <limits>
#include <string>
#include <utility>
#include <vector>

namespace {

// Boost takes labels in the order of `<`, which for a pair is lexicographic.
using Cost = std::pair<std::int64_t, std::int64_t>;

struct Arc {
  std::size_t number;
  Cost weight;
};

using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Arc>;
using Edge = Graph::edge_descriptor;

Graph read_dimacs(const char* path) {
  Graph graph;
  std::ifstream file(path);
  std::size_t count = 0;
  for (std::string kind; file >> kind; file.ignore(std::numeric_limits<int>::max(), '\n')) {
    std::size_t tail, head;
    Cost weight;
    if (kind == "a" && file >> tail >> head >> weight.first >> weight.second) {
      boost::add_edge(tail, head, Arc{count++, weight}, graph);
    }
  }
  return graph;
}

bool extend(const Graph& graph, Cost& after, const Cost& before, Edge edge) {
  const Cost& weight = graph[edge].weight;
  after = {before.first + weight.first, before.second + weight.second};
  return true;
}

bool dominates(const Cost& one, const Cost& other) {
  return one.first <= other.first && one.second <= other.second;
}

}  // namespace

int main(int count, char** arguments) {
  if (count != 4) {
    std::cerr << "usage: boost GRAPH SOURCE TARGET\n";
    return 2;
  }
  const Graph graph = read_dimacs(arguments[1]);
  std::vector<std::vector<Edge>> paths;
  std::vector<Cost> frontier;

  const auto started = std::chrono::steady_clock::now();
  boost::r_c_shortest_paths(graph, get(boost::vertex_index, graph), get(&Arc::number, graph),
                            std::stoul(arguments[2]), std::stoul(arguments[3]), paths, frontier,
                            Cost{}, extend, dominates);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - started;

  std::sort(frontier.begin(), frontier.end());
  std::cout << "{\"seconds\": " << elapsed.count() << ", \"value\": [";
  const char* separator = "";
  for (const Cost& point : frontier) {
    std::cout << std::exchange(separator, ", ") << '[' << point.first << ", " << point.second << ']';
  }
  std::cout << "]}\n";
}
