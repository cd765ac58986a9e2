"""The check of a table in plain Python, one vertex at a time.

It serves where the native checker was not built or the numbers are too wide for it, and it says
why a row fails. Its rounds are those of the verifier of JSON tables.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import inf
from operator import itemgetter, le

from mwrg_core import Edge, checkpoint
from mwrg_core.limits.allowance import polled
from mwrg_core.verifier.rules import EACH_DIMENSION, Cost, Flaw, Rules, plus
from mwrg_core.verifier.tables import Row as Covered, next_round
from mwrg_packed.table import Row, Table


class Twin:
    def __init__(self, rules: Rules, table: Table, beyond: Sequence[Cost], ensures: bool) -> None:
        self._rules = rules
        self._beyond = Covered(beyond, EACH_DIMENSION)
        self._ensures = ensures
        self._row = lru_cache(maxsize=256)(table.row)

    def check(self, vertex: int) -> None:
        checkpoint()
        rules, own = self._rules, self._row(vertex)
        if own is None:
            return
        edges = [] if rules.game.is_target(vertex) else rules.game.edges_from(vertex)
        options = [self._options(own, edge) for edge in edges]
        covered = Covered(own.labels, rules.plays)
        if len(covered.points) < len(own.labels):
            raise self._flaw(vertex, "one of its labels beats another")
        for cost in polled(next_round(rules, vertex, [list(offered) for offered in options])):
            if cost not in covered and plus(cost, own.potential) not in self._beyond:
                cause = f"one more round reaches {rules.text(cost)}, which its row rules out"
                raise self._flaw(vertex, cause)
        if self._ensures:
            self._check_labels(vertex, own, options)

    def _options(self, own: Row, edge: Edge) -> dict[Cost, int]:
        """What the edge offers, each with its rank if the edge is free, and otherwise with -1."""
        step, head = self._rules.step(edge), self._row(edge.head)
        reached, name = plus(own.potential, step), self._rules.game.vertices[edge.head]
        if head is None:
            if reached not in self._beyond:
                raise self._flaw(edge.tail, f"an edge leads to {name}, which has no row")
            return {}
        if not all(map(le, head.potential, reached)):
            raise self._flaw(edge.tail, f"an edge to {name} costs less than the potentials say")
        labels = zip(head.labels, head.ranks, strict=True)
        return {plus(label, step): -1 if any(step) else rank for label, rank in labels}

    def _check_labels(self, vertex: int, own: Row, options: list[dict[Cost, int]]) -> None:
        rules = self._rules
        rows = [Covered(offered, rules.plays) for offered in options]
        for label, rank in polled(zip(own.labels, own.ranks, strict=True)):
            best = []
            for offered, row in zip(options, rows, strict=True):
                usable = [
                    x
                    for x in row.rivals((*label, inf))
                    if rules.plays.at_most(x, label) and (x != label or offered[x] < rank)
                ]
                best.append(sorted(usable, key=itemgetter(-1))[:1])
            if not any(rules.plays.at_most(x, label) for x in next_round(rules, vertex, best)):
                raise self._flaw(
                    vertex, f"its label {rules.text(label)} is not shown to be ensured"
                )

    def _flaw(self, vertex: int, cause: str) -> Flaw:
        return Flaw(cause, self._rules.game.vertices[vertex])
