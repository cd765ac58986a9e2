"""A solve's result and the proofs made from it so far: what steps share and the cache keeps."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import reduce
from operator import getitem
from typing import Any, TypeVar

from mwrg_core import (
    Certificate,
    CounterStrategy,
    Document,
    InputError,
    LimitError,
    Point,
    Result,
    Source,
    Strategy,
)
from mwrg_core.documents.stored import proof_in, result_in
from mwrg_pipeline.plan.matrix import value_text

Proof = TypeVar("Proof", Strategy, CounterStrategy, Certificate)
_DAMAGE = (InputError, ValueError, TypeError, LookupError, AttributeError, RecursionError)


class SharedAnswer:
    """It is its result's `Evidence`, and solves again only for a proof that it does not have."""

    def __init__(self, result: Result, solve: Callable[[], Result], *, cached: bool) -> None:
        self.cached = cached
        self.has_changed = not cached
        self._result = replace(result, _evidence=None)
        self._solve = solve
        self._live = None if cached else result
        self._proofs: dict[str, Any] = {}
        self._stored: dict[str, str] = {}

    @staticmethod
    def decoded(entry: bytes, solve: Callable[[], Result]) -> SharedAnswer | None:
        """None if anything is wrong with the entry, for the cure is always to solve again."""
        with suppress(*_DAMAGE):
            texts = json.loads(entry)
            answer = SharedAnswer(result_in(_Sealed(texts.pop("result"))), solve, cached=True)
            answer._stored = {name: str(text) for name, text in texts.items()}
            return answer if answer.is_final else None
        return None

    def encoded(self) -> bytes:
        """Each document is kept as text, so that a proof is parsed only if a step needs it."""
        for name in self._proofs.keys() - self._stored.keys():
            self._stored[name] = self._proofs[name].to_json()
        return json.dumps({"result": self._result.to_json(), **self._stored}).encode()

    @property
    def result(self) -> Result:
        return replace(self._result, _evidence=self)

    @property
    def is_final(self) -> bool:
        """Whether no limit cut it short, or its explanation."""
        return self._result.complete and self._result.limit is None

    def strategy(self, point: Point | None) -> Strategy:
        first = self._result.value[0] if self._result.value else self._result.ensures
        name = f"strategy {value_text(list(point or first or ()))}"
        return self._proof(name, lambda result: result.strategy(point or first))

    def counter_strategy(self) -> CounterStrategy:
        return self._proof("counter-strategy", Result.counter_strategy)

    def certificate(self) -> Certificate:
        return self._proof("certificate", Result.certificate)

    def _proof(self, name: str, make: Callable[[Result], Proof]) -> Proof:
        if name not in self._proofs and name in self._stored:
            try:
                self._proofs[name] = proof_in(_Sealed(self._stored[name]))
            except _DAMAGE:
                del self._stored[name]
        if name not in self._proofs:
            if self._live is None:
                again = self._solve()
                if not again.complete:
                    raise LimitError(f"the {again.limit} limit stopped the work on a proof")
                self._live = again
            self._proofs[name] = make(self._live)
            self.has_changed = True
        proof: Proof = self._proofs[name]
        return proof


@dataclass(frozen=True)
class AtPoint:
    """The `Evidence` for a bound that holds because this point of a solve is within it."""

    solved: Result
    point: Point

    def strategy(self, point: Point | None) -> Strategy:
        return self.solved.strategy(point or self.point)

    def counter_strategy(self) -> CounterStrategy:
        return self.solved.counter_strategy()

    def certificate(self) -> Certificate:
        return self.solved.certificate()


class _Sealed(Document):
    """JSON that this very code wrote, as its checksum shows. It needs no schema, which is slow."""

    def __init__(self, text: str) -> None:
        super().__init__(Source("the cache", b""), json.loads(text, parse_float=Decimal), _no_line)

    def conform(self, schema: Mapping[str, Any] | str, path: Sequence[str | int] = ()) -> Any:
        return reduce(getitem, path, self.data)


def _no_line(*_: object) -> int:
    return 1
