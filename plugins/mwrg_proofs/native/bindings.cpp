// The module `mwrg_proofs._strategies`. `_strategies.pyi` documents it.
#include "python.hpp"
#include "unfolding.hpp"
#include "widening.hpp"

namespace packed {
namespace {

using PythonGoal = std::tuple<Numbers, std::vector<std::size_t>, bool>;

// Widens and numbers the nodes that `make` gives.
template <class Make>
nb::object graph_of(const PythonGame& game, const PythonGoal& asked, nb::handle checkpoint,
                    Make make) {
  return unless_doubted([&] {
    std::optional<Numbered> graph;
    {
      const nb::gil_scoped_release no_gil;
      const Arena arena = arena_of(game);
      const Goal goal{std::get<0>(asked), std::get<1>(asked), std::get<2>(asked)};
      require(goal.point.size() == arena.dimensions && goal.ranking.size() == arena.dimensions);
      for (const std::size_t axis : goal.ranking) require(axis < arena.dimensions);
      const Poll poll = poller(checkpoint);
      Nodes nodes = make(arena, poll);
      if (arena.is_permissive) nodes = widened(arena, std::move(nodes), goal, poll);
      graph.emplace(nodes);
    }
    return nb::make_tuple(bytes_of(graph->vertices), bytes_of(graph->first), bytes_of(graph->edges),
                          bytes_of(graph->next));
  });
}

nb::object from_table(const PythonGame& game, const PythonGoal& goal, Buffer<std::uint8_t> bytes,
                      Index start, Index label, nb::callable checkpoint) {
  return graph_of(game, goal, checkpoint, [&](const Arena& arena, const Poll& poll) {
    const Table table(view(bytes), arena.dimensions);
    return Unfolding(arena, table).run(arena.vertex(start), label, poll);
  });
}

nb::object from_nodes(const PythonGame& game, const PythonGoal& goal, Buffer<Number> listed,
                      nb::callable checkpoint) {
  return graph_of(game, goal, checkpoint, [&](const Arena& arena, const Poll&) {
    Nodes nodes;
    for (const Number *at = span(listed).begin(), *end = span(listed).end(); at != end;) {
      require(end - at >= 2 && 0 <= at[1] && at[1] <= (end - at - 2) / 2);
      Node node{arena.vertex(at[0]), {}};
      const Span<Arena::Edge> edges = arena.edges(node.vertex);
      const Arena::Edge* edge = edges.begin();
      const Number* moves_end = at + 2 + 2 * at[1];
      for (at += 2; at != moves_end; at += 2) {
        while (edge != edges.end() && edge->number != at[0]) ++edge;
        require(edge != edges.end() && 0 <= at[1] && at[1] < static_cast<Number>(nodes.size()));
        node.moves.push_back({edge++, static_cast<Index>(at[1])});
      }
      nodes.push_back(std::move(node));
    }
    require(!nodes.empty());
    return nodes;
  });
}

}  // namespace
}  // namespace packed

NB_MODULE(_strategies, module) {
  module.def("from_table", &packed::from_table);
  module.def("from_nodes", &packed::from_nodes);
}
