"""The states of a program's own successor function."""

from array import array
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress, count
from typing import Any

from mwrg_core import Game, GameBuilder, InputError
from mwrg_core.limits.allowance import Limits
from mwrg_implicit.gathering import Gathered, Gatherer, Rules
from mwrg_implicit.space import NewEdges, Part, StateSpace, ordinary
from mwrg_implicit.weights import ScaledColumns


class ObjectSpace(StateSpace):
    """Moves are gathered for many states, and then checked a column at a time."""

    def __init__(self, rules: Rules, ends_at_targets: bool) -> None:
        super().__init__()
        self._rules, self._ends_at_targets = rules, ends_at_targets
        self._found = Gatherer(rules)
        self._names: list[str] = []
        self._taken: set[str] = set()
        self._open = bytearray()
        self._tests = [rules.is_target, rules.is_player2, *rules.labels.values()]
        self._members: list[list[int]] = [[] for _ in self._tests]
        self._tails, self._heads = array("i"), array("i")
        self._amounts = ScaledColumns(len(self._found.dimensions) + 1)
        self._faulty: list[int] = []
        self._add_states()

    def __len__(self) -> int:
        return len(self._names)

    def name(self, vertex: int) -> str:
        return self._names[vertex]

    def is_open(self, vertex: int) -> bool:
        return bool(self._open[vertex])

    def expand(self, vertices: Sequence[int]) -> NewEdges:
        first = len(self._tails)
        for start in range(0, len(vertices), 2048):
            edges = self._found.gather(vertices[start : start + 2048])
            self._add_states()
            self._add_edges(edges)
        for vertex in vertices:
            self._open[vertex] = 0
        weights = [column[first:] for column in self._amounts.columns[:-1]]
        return NewEdges(self._tails[first:], self._heads[first:], weights, self._amounts.scale)

    def _add_states(self) -> None:
        known, name_of = len(self._names), self._rules.name_of
        new = self._found.states[known:]
        names = list(map(str, new if name_of is str else map(name_of, new)))
        self._names += names
        self._taken.update(names)
        if len(self._taken) < len(self._names):
            raise self._namesakes()
        self._open += b"\1" * len(new)
        for test, members in zip(self._tests, self._members, strict=True):
            found = list(compress(count(known), map(test, new))) if test else []
            members += found
            for target in found if self._ends_at_targets and members is self._members[0] else ():
                self._open[target] = 0

    def _namesakes(self) -> InputError:
        first: dict[str, int] = {}
        vertex = next(v for v, name in enumerate(self._names) if first.setdefault(name, v) != v)
        name, states = self._names[vertex], self._found.states
        return InputError(
            f"the states {states[first[name]]!r} and {states[vertex]!r} are both "
            f'named "{name}": give a name_of that tells them apart'
        )

    def _add_edges(self, edges: Gathered) -> None:
        try:
            if any(fault not in (True, False) for fault in edges.faults.values()):
                raise InputError("a fault is true or false")
            for place, column in enumerate(edges.columns):
                self._amounts.extend(place, column)
        except InputError:  # The builder, which takes one edge at a time, says which and why.
            builder, names = GameBuilder(self._found.dimensions), self._names
            rows = zip(count(len(self._tails)), edges.tails, edges.heads, *edges.columns)
            for edge, tail, head, *weight, penalty in rows:
                fault = edges.faults.get(edge)
                builder.add_edge(names[tail], names[head], weight, penalty, fault=fault)
            raise
        self._faulty += compress(edges.faults, edges.faults.values())
        self._tails.extend(edges.tails)
        self._heads.extend(edges.heads)

    def part(self) -> Part:
        names = tuple(self._names)
        *weights, penalties = (column[:] for column in self._amounts.columns)
        targets, player2, *labelled = map(frozenset, self._members)
        faulty = bytearray(len(self._tails) if self._faulty else 0)
        for edge in self._faulty:
            faulty[edge] = 1
        return Part(
            dimensions=self._found.dimensions,
            vertices=names,
            tails=self._tails[:],
            heads=self._heads[:],
            weights=tuple(weights),
            penalties=penalties,
            actions=dict(self._found.actions),
            scale=self._amounts.scale,
            player2=player2,
            targets=targets,
            initial=0,
            labels=dict(zip(map(str, self._rules.labels), labelled, strict=True)),
            faulty=bytes(faulty),
            _objects=(names, self._found.states),
            open=array("i", compress(count(), self._open)),
        )


def explore(rules: tuple[Any, ...], ends_at_targets: bool, name: str | None) -> Game:
    """`Game.explore`: the whole game, numbered breadth first."""
    space = ObjectSpace(Rules(*rules), ends_at_targets)
    with Limits().running():  # It shows progress, and stops before memory runs out.
        space.exhaust()
    return ordinary(replace(space.part(), name=name))
