"""Reading results and proofs back. A proof's shape is checked here, and its claim elsewhere."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from mwrg_core import forwards
from mwrg_core.base.errors import InputError
from mwrg_core.documents.document import Document
from mwrg_core.documents.source import Source
from mwrg_core.documents.tree import Path, collector_paused
from mwrg_core.model.proofs import Certificate, CounterStrategy, Proof
from mwrg_core.model.question import question_of
from mwrg_core.model.result import Play, Result
from mwrg_core.model.stored import revised
from mwrg_core.model.strategy import Move, State, Strategy
from mwrg_core.model.vectors import counted

_PACKED = b"mwrg-proof/"


class AnswerFile:
    """A file that its schema has accepted, with the checks that a schema cannot state."""

    def __init__(self, document: Document, schema: str) -> None:
        self._document = document
        try:
            self.data: dict[str, Any] = document.conform(schema)
        except InputError as error:
            if "has an unknown key" not in error.cause:
                raise
            # Such a key may change the claim, so a proof cannot be judged without it.
            cause = f"{error.cause} If a later version of mwrg wrote the file, upgrade."
            raise InputError(cause, error.file, error.line) from None
        try:
            self.question = question_of(self.data)
        except InputError as error:
            raise document.error(["order"], error.cause) from None

    def point(self, numbers: list[Any], *path: str | int) -> tuple[Any, ...]:
        dimensions = self.question.dimensions
        if len(numbers) != len(dimensions):
            raise self._document.error(
                path,
                f"{path[0]} has {counted(len(numbers), 'number')} for "
                f"{counted(len(dimensions), 'dimension')} ({', '.join(dimensions)})",
            )
        return tuple(numbers)

    def points(self, rows: list[list[Any]], *path: str | int) -> list[tuple[Any, ...]]:
        return [self.point(row, *path, index) for index, row in enumerate(rows)]

    def table(self, table: Mapping[str, Any], path: Path) -> dict[str, list[tuple[Any, ...]]]:
        return {vertex: self.points(rows, *path, vertex) for vertex, rows in table.items()}

    def states(self) -> tuple[State, ...]:
        with collector_paused():
            return tuple(
                State(state["vertex"], tuple([Move(**move) for move in state["moves"]]))
                for state in self.data["states"]
            )


def proof_from(source: Source) -> Proof:
    """A proof in either form, which its content tells."""
    if source.data.startswith(_PACKED):
        return forwards.unpacked_proof(source)
    return proof_in(Document.parse(source))


def strategy_from(source: Source) -> Strategy:
    if not source.data.startswith(_PACKED):
        return strategy_in(Document.parse(source))
    proof = forwards.unpacked_proof(source)
    if not isinstance(proof, Strategy):
        kind = "a certificate" if isinstance(proof, Certificate) else "player 2's counter-strategy"
        raise source.error(f"this is {kind}, not a strategy")
    return proof


def strategy_in(document: Document) -> Strategy:
    """The strategy as it is written. Whether its moves and states exist is for the verifier."""
    if isinstance(document.data, dict) and str(document.data.get("player")) == "2":
        raise document.error(["player"], "this is player 2's counter-strategy, not a strategy")
    answer = AnswerFile(document, "strategy")
    strategy = Strategy(
        question=answer.question,
        ensures=answer.point(answer.data["ensures"], "ensures"),
        states=answer.states(),
        start=answer.data["start"],
    )
    return revised(strategy, _stated_memory=answer.data.get("memory"))


def result_in(document: Document) -> Result:
    answer = AnswerFile(document, "result")
    data = answer.data
    plain = ("epsilon", "holds", "memory", "complete", "limit", "breach", "visited")
    fields = {key: data[key] for key in plain if key in data}
    fields |= {key: answer.point(data[key], key) for key in ("bound", "ensures") if key in data}
    fields |= {
        key: answer.points(data[key], key)
        for key in ("value", "nearest", "at_least")
        if key in data
    }
    if "values" in data:
        fields["values"] = answer.table(data["values"], ("values",))
    if "trace" in data:
        fields["trace"] = [answer.table(t, ("trace", i)) for i, t in enumerate(data["trace"])]
    if "plays" in data:
        fields["plays"] = [
            Play(
                tuple(play["vertices"]),
                tuple(play["edges"]),
                answer.point(play["cost"], "plays", index, "cost"),
                play["ending"],
            )
            for index, play in enumerate(data["plays"])
        ]
    stats = data.get("stats", {})
    return Result(
        question=answer.question,
        solver=data["solver"],
        start=data.get("from"),
        stats={key: float(x) if isinstance(x, Decimal) else x for key, x in stats.items()},
        **fields,
    )


def proof_in(document: Document) -> Proof:
    data = document.data if isinstance(document.data, dict) else {}
    format = str(data.get("format", ""))
    with collector_paused():
        if format.startswith("mwrg-certificate/"):
            return _certificate(document)
        if format.startswith("mwrg-strategy/"):
            is_counter = str(data.get("player")) == "2"
            return _counter_strategy(document) if is_counter else strategy_in(document)
    found = f'has the format "{format:.40}"' if format else "names no format"
    raise document.error(
        ["format"], f"this file {found}, and a proof has mwrg-strategy/1 or mwrg-certificate/1"
    )


def _counter_strategy(document: Document) -> CounterStrategy:
    answer = AnswerFile(document, "counter-strategy")
    return CounterStrategy(
        question=answer.question,
        refutes=answer.point(answer.data["refutes"], "refutes"),
        start=answer.data["from"],
        table=answer.table(answer.data["table"], ("table",)),
    )


def _certificate(document: Document) -> Certificate:
    answer = AnswerFile(document, "certificate")
    data = answer.data
    return Certificate(
        question=answer.question,
        start=data.get("from"),
        value=answer.points(data["value"], "value") if "value" in data else None,
        values=answer.table(data["values"], ("values",)) if "values" in data else None,
        states=answer.states(),
        table=answer.table(data["table"], ("table",)),
    )
