"""Makes a multi-strategy allow every further move that costs nothing.

Afterwards no blocked edge can be pointed at an existing state without breaking the point or closing
a cycle. A sweep finishes the states depth first, and points edges at finished states only. So it
closes no cycle, and knows the worst cost after each new edge exactly. Its figure for the cost
before a state can be too high, since allowing an edge saves a penalty, so sweeps repeat until one
adds nothing. In that last one every figure is exact.
"""

from collections.abc import Iterable, Iterator
from functools import partial

from mwrg_core import Game, Question, Vector, checkpoint
from mwrg_core.documents.tree import collector_paused
from mwrg_proofs.headroom import Box, Headroom, Node, Weights


@collector_paused()
def widened(game: Game, question: Question, nodes: list[Node], ensures: Vector) -> list[Node]:
    """Given and returned, the states are distinct and each comes after those it moves to."""
    weights = Weights(game, question, {vertex for vertex, _ in nodes})
    # A target's state remembers nothing, so an edge into a target needs no existing one.
    ends = {edge.head for edges in weights.choices.values() for edge in edges} & game.targets
    count = len(nodes)
    nodes = [*nodes, *((target, ()) for target in sorted(ends))]
    nodes = _merged(nodes, [*range(count, len(nodes)), *range(count)])
    while True:
        sweep = _Sweep(nodes, Headroom(weights, nodes, ensures))
        if not sweep.has_widened:
            return nodes
        nodes = _merged(sweep.nodes, sweep.finished)


def _merged(nodes: list[Node], order: Iterable[int]) -> list[Node]:
    distinct: dict[Node, int] = {}
    places: dict[int, int] = {}
    for old in order:
        vertex, moves = nodes[old]
        node = vertex, tuple([(edge, places[following]) for edge, following in moves])
        places[old] = distinct.setdefault(node, len(distinct))
    return list(distinct)


class _Sweep:
    def __init__(self, nodes: list[Node], headroom: Headroom) -> None:
        self.nodes = nodes[:]
        self.finished = {place: None for place, (_, moves) in enumerate(nodes[:-1]) if not moves}
        """An ordered set. A finished state leads to finished states only."""
        self.has_widened = False
        self._headroom = headroom
        by_vertex: dict[int, list[tuple[Vector, int]]] = {}
        self._heights: list[int] = []
        for place, (vertex, moves) in enumerate(nodes):
            by_vertex.setdefault(vertex, []).append((headroom.after[place], place))
            self._heights.append(1 + max([self._heights[to] for _, to in moves], default=0))
        self._states_at = {vertex: Box(group) for vertex, group in by_vertex.items()}
        self._open: set[int] = set()
        self._leads_to: dict[int, int] = {}
        """For some states, an open state that they were found to lead to."""
        self._run()

    def _run(self) -> None:
        start = len(self.nodes) - 1
        stack = [self._finish(start, self._heights[start])]
        while stack:
            if needed := next(stack[-1], None):
                stack.append(self._finish(*needed))
            else:
                stack.pop()

    def _finish(self, place: int, lowest: int) -> Iterator[tuple[int, int]]:
        """Widens a state. It yields the states to finish first, with the least open height."""
        checkpoint()
        self._open.add(place)
        lowest = min(lowest, self._heights[place])
        vertex, moves = self.nodes[place]
        for _, following in moves:
            if following not in self.finished:
                yield following, lowest
        headroom = self._headroom
        allowed = dict(moves)
        state = headroom.state(place, vertex, allowed)
        for edge in headroom.weights.choices.get(vertex, ()):
            if edge.number in allowed or edge.head not in self._states_at:
                continue
            admits = partial(headroom.admits, state, edge)
            for following in self._states_at[edge.head].where(admits):
                if following not in self.finished:
                    if self._leads_back(following, lowest):
                        continue
                    yield following, lowest
                if admits(headroom.after[following]):
                    headroom.allow(state, edge, following)
                    allowed[edge.number] = following
                    self.has_widened = True
                    break
        self.nodes[place] = vertex, tuple(sorted(allowed.items()))
        self._open.remove(place)
        self.finished[place] = None

    def _leads_back(self, source: int, lowest: int) -> bool:
        """Whether `source` leads to an open state, so that an edge to it could close a cycle."""
        parents = {source: source}
        queue = [source]
        for place in queue:
            reached = place if place in self._open else self._leads_to.get(place, place)
            if reached in self._open:
                while place != source:
                    place = parents[place]
                    self._leads_to[place] = reached
                return True
            for _, following in self.nodes[place][1]:
                # Heights fall along the moves of unfinished states.
                is_possible = following not in self.finished and self._heights[following] >= lowest
                if is_possible and following not in parents:
                    parents[following] = place
                    queue.append(following)
        return False
