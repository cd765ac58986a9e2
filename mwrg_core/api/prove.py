"""From a result to proof files, for commands and pipelines alike: build, verify, spell out."""

import logging
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from mwrg_core import forwards
from mwrg_core.base.errors import InputError, LimitError, MwrgError
from mwrg_core.documents.tree import collector_paused
from mwrg_core.hooks.registry import Registry
from mwrg_core.limits.allowance import Limits
from mwrg_core.model.game import Game
from mwrg_core.model.proofs import Proof
from mwrg_core.model.result import Result
from mwrg_core.model.stored import names_packed, with_body
from mwrg_core.model.strategy import Strategy
from mwrg_core.model.text import CANNOT_WIN


class ProofFile(NamedTuple):
    """A file that is asked for: a certificate, or else the strategy of whichever player wins."""

    path: Path
    is_certificate: bool = False
    point: object = None


class Proved(NamedTuple):
    result: Result
    """It now says how much memory its strategy needs."""
    files: dict[Path, bytes]
    failures: list[MwrgError]
    """Why some files are not among them."""


def proved(
    game: Game, result: Result, wanted: Iterable[ProofFile], limits: Limits, registry: Registry
) -> Proved:
    files: dict[Path, bytes] = {}
    failures: list[MwrgError] = []
    for file in wanted:
        from mwrg_core.api.verify import VerificationError, require_sound

        if (
            result.value == []
            and result.complete
            and not file.is_certificate
            and file.point is None
        ):
            # That is an answer like any other, and no failure.
            logging.getLogger("mwrg").warning("%s is not written: %s", file.path, CANNOT_WIN)
            continue
        try:
            with limits.running(), collector_paused():
                is_packed = names_packed(file.path)
                proof = _in_form(_built(result, file), is_packed)
                require_sound(game, proof, result.solver, registry)
                content = forwards.packed_file(proof) if is_packed else proof.to_json().encode()
                files[file.path] = content
        except (InputError, LimitError, VerificationError) as error:
            failures.append(type(error)(f"{file.path} is not written: {error}"))
            continue
        if isinstance(proof, Strategy):
            result = replace(result, memory=proof.memory)
    return Proved(result, files, failures)


def _in_form(proof: Proof, is_packed: bool) -> Proof:
    """A table's two forms differ, and what is verified must be the one that is written."""
    if proof._body is None or isinstance(proof, Strategy):
        return proof
    return with_body(proof, proof._body) if is_packed else replace(proof)


def _built(result: Result, file: ProofFile) -> Proof:
    if file.is_certificate:
        return result.certificate()
    return result.counter_strategy() if result.holds is False else result.strategy(file.point)
