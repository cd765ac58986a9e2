"""Reading a proof of any kind. Its shape is checked here, and its claim by the verifier."""

from __future__ import annotations

from mwrg_core.files.answers import AnswerFile, strategy_in
from mwrg_core.files.document import Document
from mwrg_core.files.tree import collector_paused
from mwrg_core.model.proofs import Certificate, CounterStrategy
from mwrg_core.model.strategy import Strategy


def proof_in(document: Document) -> Strategy | CounterStrategy | Certificate:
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
