"""The proofs that something is out of reach, and what the verifier says of a proof."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from mwrg_core.base.exact import Bound, Point
from mwrg_core.model.question import Question, question_fields
from mwrg_core.model.stored import Packable, Stored
from mwrg_core.model.strategy import State, Strategy, state_entries
from mwrg_core.model.vectors import counted, describe

Rows = Mapping[str, Sequence[Point]]


class _WithTable(Packable):
    @property
    def _is_packed(self) -> bool:
        """Rows that have been spelt out may have been changed since, so they are what counts."""
        return self._body is not None and "table" not in vars(self)

    def _peek(self, name: str) -> Any:
        """A field of the bulk, to read and not to keep. The proof stays packed."""
        return self._body.field(name) if self._is_packed else getattr(self, name)

    def __getstate__(self) -> dict[str, Any]:
        """What spells a table out holds a solver's live state, which cannot leave this process."""
        if self._body is None or self._body.spelt_out is None:
            return vars(self)
        return {**vars(self), **{name: self._peek(name) for name in self._bulk}}


@dataclass(frozen=True, kw_only=True, repr=False)
class CounterStrategy(_WithTable):
    """Player 2's proof that player 1 cannot ensure the bound `refutes` from the vertex `start`.

    To win from a vertex of `table`, player 1 needs at least one of that row's points. Player 2
    always moves so that what is left of the budget reaches none of the next row's.
    """

    question: Question
    refutes: Bound
    start: str
    table: Rows
    _bulk = ("table",)

    def to_dict(self) -> dict[str, Any]:
        return {**self._claim(), "table": row_entries(self._peek("table"))}

    def _claim(self) -> dict[str, Any]:
        return {
            "format": "mwrg-strategy/1",
            "player": 2,
            **question_fields(self.question),
            "refutes": list(self.refutes),
            "from": self.start,
        }

    def __repr__(self) -> str:
        bound = describe(self.refutes, self.question.dimensions, " <= ") or "reaching a target"
        size = "packed" if self._is_packed else counted(len(self.table), "row")
        return f"<CounterStrategy: refutes {bound}; {size}>"


@dataclass(frozen=True, kw_only=True, repr=False)
class Certificate(_WithTable):
    """A proof that a result's `value` at `start`, and its `values` if it has any, are exact.

    Each point is ensured from one of `states`, a strategy graph that all points share. `table`
    shows, like a counter-strategy's, that nothing better can be.
    """

    question: Question
    start: str | None
    value: Sequence[Point] | None
    values: Rows | None = None
    states: tuple[State, ...]
    table: Rows
    _bulk = ("states", "table")

    def to_dict(self) -> dict[str, Any]:
        return {
            **self._claim(),
            **({} if self.values is None else {"values": row_entries(self.values)}),
            "states": state_entries(self._peek("states")),
            "table": row_entries(self._peek("table")),
        }

    def _claim(self) -> dict[str, Any]:
        return {
            "format": "mwrg-certificate/1",
            **question_fields(self.question),
            **({} if self.start is None else {"from": self.start}),
            **({} if self.value is None else {"value": [list(x) for x in self.value]}),
        }

    def __repr__(self) -> str:
        scope = self.start if self.values is None else "every vertex"
        if self._is_packed:
            return f"<Certificate: from {scope}; packed>"
        size = f"{counted(len(self.states), 'state')}, {counted(len(self.table), 'row')}"
        return f"<Certificate: from {scope}; {size}>"


Proof = Strategy | CounterStrategy | Certificate


@dataclass(frozen=True, kw_only=True)
class Verdict(Stored):
    """Whether a proof proves its claim. It is false when the proof does not."""

    valid: bool
    kind: str
    """`strategy`, `counter-strategy` or `certificate`."""
    reason: str
    """What has been proved, or else where and why the proof breaks."""
    state: int | None = None
    """The state at which it breaks, if it breaks at one."""
    vertex: str | None = None
    """The vertex at which it breaks, if it breaks at one."""

    def __bool__(self) -> bool:
        return self.valid

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": "mwrg-verdict/1",
            "valid": self.valid,
            "kind": self.kind,
            "reason": self.reason,
            "state": self.state,
            "vertex": self.vertex,
        }


def row_entries(rows: Rows) -> dict[str, list[list[Any]]]:
    return {vertex: [list(point) for point in points] for vertex, points in rows.items()}
