"""A solve's result and the proofs made from it so far: what steps share and the cache keeps."""

from __future__ import annotations

import json
from base64 import b64decode, b64encode
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache, partial, reduce
from operator import getitem
from typing import Any, TypeVar

from mwrg_core import (
    Certificate,
    CounterStrategy,
    Document,
    Game,
    InputError,
    LimitError,
    Point,
    Result,
    Source,
    Strategy,
    forwards,
)
from mwrg_core.documents.stored import proof_from, proof_in, result_in
from mwrg_core.model.stored import with_body
from mwrg_pipeline.plan.matrix import value_text

Proof = TypeVar("Proof", Strategy, CounterStrategy, Certificate)
_PACKED = "packed "
_DAMAGE = (InputError, ValueError, TypeError, LookupError, AttributeError, RecursionError)


class SharedAnswer:
    """It is its result's `Evidence`, and solves again only for a proof that it does not have."""

    def __init__(self, result: Result, solve: Callable[[], Result], *, cached: bool) -> None:
        self.cached = cached
        self.has_changed = not cached
        self.notices: list[str] = []
        """What reading and solving had to tell the user, who is told again at each hit."""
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
            answer.notices = list(map(str, texts.pop("notices")))
            answer._stored = {name: str(text) for name, text in texts.items()}
            return answer if answer.is_final else None
        return None

    def encoded(self) -> bytes:
        """Each document is kept as text, so that a proof is parsed only if a step needs it."""
        for name, proof in self._proofs.items():
            if proof._body is not None and _PACKED + name not in self._stored:
                packed = forwards.packed_file(with_body(proof, proof._body))
                self._stored[_PACKED + name] = b64encode(packed).decode()
            # A packed table is spelt out only where a step has asked for that.
            if name not in self._stored and (proof._body is None or "table" in vars(proof)):
                self._stored[name] = proof.to_json()
        entry = {"result": self._result.to_json(), "notices": self.notices, **self._stored}
        return json.dumps(entry).encode()

    @property
    def result(self) -> Result:
        return replace(self._result, _evidence=self)

    @property
    def is_final(self) -> bool:
        """Whether no limit cut it short, or its explanation."""
        return self._result.complete and self._result.limit is None

    def is_about(self, game: Game) -> bool:
        """It never leaves the steps of its own game."""
        return True

    def strategy(self, point: Point | None) -> Strategy:
        first = self._result.value[0] if self._result.value else self._result.ensures
        name = f"strategy {value_text(list(point or first or ()))}"
        return self._proof(name, lambda result: result.strategy(point or first))

    def counter_strategy(self) -> CounterStrategy:
        return self._proof("counter-strategy", Result.counter_strategy)

    def certificate(self) -> Certificate:
        return self._proof("certificate", Result.certificate)

    def _proof(self, name: str, make: Callable[[Result], Proof]) -> Proof:
        if name not in self._proofs:
            self._proofs[name] = self._restored(name, make) or self._made(make)
        proof: Proof = self._proofs[name]
        return proof

    def _restored(self, name: str, make: Callable[[Result], Proof]) -> Any:
        try:
            if _PACKED + name not in self._stored:
                return proof_in(_Sealed(self._stored[name]))
            proof = proof_from(Source("the cache", b64decode(self._stored[_PACKED + name])))
        except _DAMAGE:
            self._stored.pop(name, None)
            self._stored.pop(_PACKED + name, None)
            return None
        if not isinstance(proof, Strategy):
            proof._body.spelt_out = cache(partial(self._spelt_out, name, make))
        return proof

    def _spelt_out(self, name: str, make: Callable[[Result], Proof]) -> Any:
        """A table's JSON form does not follow from its packed one."""
        with suppress(*_DAMAGE):
            return proof_in(_Sealed(self._stored[name]))
        self._stored.pop(name, None)
        return self._made(make)

    def _made(self, make: Callable[[Result], Proof]) -> Proof:
        if self._live is None:
            again = self._solve()
            if not again.complete:
                raise LimitError(f"the {again.limit} limit stopped the work on a proof")
            self._live = again
        proof = make(self._live)
        self.has_changed = True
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
