"""What results and proofs share: they are stored as JSON, and proofs can be packed too."""

import os
from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from mwrg_core import forwards
from mwrg_core.base.json_text import json_text


class Stored(ABC):
    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """The stored form, as plain data. Numbers are `int` or `Decimal`."""

    def to_json(self) -> str:
        """The text of the JSON file, with exact numbers."""
        return json_text(self.to_dict())

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the JSON file, whole or not at all."""
        forwards.write_files({path: self.to_json().encode()})


class Packable(Stored):
    """A proof. Its bulk may lie in a packed body, and is then spelt out when it is first read.

    The body is no field. So `dataclasses.replace` gives a proof without one, and no body outlives
    the claim that it was made for.
    """

    _bulk: ClassVar[tuple[str, ...]]
    """The fields that a body stands for."""
    _body: ClassVar[Any] = None

    @abstractmethod
    def _claim(self) -> dict[str, Any]:
        """The stored form, without its bulk."""

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the file, whole or not at all: packed if its name ends in `.proof`, else JSON."""
        proof: Any = self
        content = forwards.packed_file(proof) if names_packed(path) else self.to_json().encode()
        forwards.write_files({path: content})

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if self._body is None or name not in self._bulk:
                raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
            vars(self)[name] = self._body.field(name)
            return vars(self)[name]


AnyProof = TypeVar("AnyProof", bound=Packable)


def names_packed(path: str | os.PathLike[str]) -> bool:
    return os.fspath(path).endswith(".proof")


def revised(proof: AnyProof, **changes: Any) -> AnyProof:
    """Like `dataclasses.replace`, but it keeps the body, and spells nothing out."""
    copy = object.__new__(type(proof))
    vars(copy).update(vars(proof), **changes)
    return copy


def with_body(claim: AnyProof, body: object) -> AnyProof:
    """The proof whose bulk is `body`."""
    proof = revised(claim, _body=body)
    for name in claim._bulk:
        vars(proof).pop(name, None)
    return proof
