"""Random models: natively and in Python, whole and on demand, and as Storm builds them."""

import json
import os

import pytest

from mwrg_core import solve, verify
from mwrg_engine import exploration, twin
from support.models import everything, random_jani, random_prism, read
from support.tools import need_module

SEEDS = range(int(os.environ.get("MWRG_MODELS", 12)))
WRITERS = {"prism": random_prism, "jani": random_jani}


@pytest.mark.parametrize("language", WRITERS)
def test_python_builds_what_native_code_builds(language, monkeypatch):
    models = list(map(WRITERS[language], SEEDS))
    natively = [everything(read(model)) for model in models]
    assert sum(len(game["edges"]) > 30 and 1 in game["marks"][1] for game in natively) >= 3
    monkeypatch.setattr(exploration, "engine", twin)
    for seed, model in enumerate(models):
        assert everything(read(model)) == natively[seed], seed


@pytest.mark.parametrize("language", WRITERS)
def test_names_and_numbers_are_those_that_storm_gives(language):
    """The first release had Storm build its games, and stored proofs hold these."""
    need_module("stormpy")
    from mwrg_storm.building import explicit_text

    for seed in SEEDS:
        model = WRITERS[language](seed)
        text = model if language == "prism" else json.dumps(model)
        explicit = explicit_text({"language": language, "text": text, "const": {}}).decode()
        theirs = read(explicit, format="prism-explicit")
        assert everything(read(model)) == everything(theirs), seed


@pytest.mark.parametrize("language", WRITERS)
def test_on_demand_gives_the_whole_games_value(language):
    values = []
    for seed in SEEDS[: len(SEEDS) // 2]:
        model = WRITERS[language](seed)
        roles = [{}, {"faults": 1}, {"targets": ["deadlock", "g=1 & !init"]}][seed % 3]
        whole, lazy = read(model, roles=roles), read(model, roles=roles, on_demand=True)
        if whole.targets:
            result = solve(lazy)
            assert result.value == solve(whole).value, seed
            assert verify(lazy, result.certificate()), seed
            values.append(result.value)
    assert any(value and any(value[0]) for value in values)
