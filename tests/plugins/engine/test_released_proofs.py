"""The first release, which built its games with Storm, wrote the proofs in `released`."""

from dataclasses import replace
from pathlib import Path

import pytest

from mwrg_core import Controller, load_game, load_proof, verify

FOLDER = Path(__file__).parent / "released"


@pytest.mark.parametrize("name", ["modules.prism", "automata.jani", "starts.prism"])
def test_proofs_still_verify(name, caplog):
    has_several_starts = name == "starts.prism"
    game = load_game(FOLDER / name, initial="x=2,y=0" if has_several_starts else None)
    strategy, certificate = (
        load_proof(FOLDER / f"{Path(name).stem}.{kind}.json")
        for kind in ("strategy", "certificate")
    )
    assert verify(game, strategy) and verify(game, certificate)
    assert ("numbers its edges in another order" in caplog.text) == has_several_starts
    assert Controller(game, strategy).vertex == game.vertices[game.initial]
    assert not verify(game, replace(strategy, ensures=(0,) * len(game.dimensions)))
