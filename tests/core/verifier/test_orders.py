"""The verifier has its own built-in orders, and takes any other from the plugin."""

import subprocess
import sys
from dataclasses import replace

import pytest

import mwrg_fixpoint
import mwrg_orders
from mwrg_conformance.games import random_game
from mwrg_core import (
    Comparison,
    Game,
    InputError,
    Order,
    PluginError,
    Registry,
    check,
    hookimpl,
    load_game,
    solve,
    verify,
)
from support.tools import GAMES


class BySum(Comparison):
    def at_most(self, x, y):
        return (sum(x), x[::-1]) <= (sum(y), y[::-1])


class PartlyLexicographic(Comparison):
    """The first two dimensions lexicographically, and the third on its own."""

    total = False

    def at_most(self, x, y):
        return tuple(x[:2]) <= tuple(y[:2]) and x[2] <= y[2]

    def join(self, x, y):
        return (*max(x[:2], y[:2]), max(x[2], y[2]))


class Broken(Comparison):
    def at_most(self, x, y):
        raise ZeroDivisionError


def registry_with(comparison):
    class Custom(Order):
        name = "custom"

        def comparison(self, question):
            return comparison()

    class Plugin:
        @hookimpl
        def mwrg_orders(self):
            return [Custom()]

    return Registry(mwrg_orders, mwrg_fixpoint, Plugin(), installed=False)


@pytest.mark.parametrize("comparison", [BySum, PartlyLexicographic])
def test_a_third_partys_order_has_every_proof(comparison):
    registry, order, failures = registry_with(comparison), comparison(), 0
    for game in (random_game(seed, 3) for seed in range(40)):
        result = solve(game, order="custom", registry=registry)
        assert verify(game, result.certificate(), registry=registry)
        for point in (point for point in result.value if point[2]):
            lowered = (*point[:2], point[2] - 1)
            strategy = result.strategy(point)
            assert verify(game, strategy, registry=registry)
            assert not verify(game, replace(strategy, ensures=lowered), registry=registry)
            failed = check(game, lowered, order="custom", registry=registry)
            (play,) = failed.plays
            assert not order.at_most(play.cost, lowered)
            counter = failed.counter_strategy()
            assert verify(game, counter, registry=registry)
            assert not verify(game, replace(counter, refutes=point), registry=registry)
            failures += 1
    assert failures > 20


def test_an_order_that_is_missing_or_crashes_gives_no_verdict():
    game = load_game(GAMES / "running-example.yaml")
    proof = solve(game, order="custom", registry=registry_with(BySum)).strategy()
    with pytest.raises(InputError, match='no order is named "custom"'):
        verify(game, proof)
    with pytest.raises(PluginError, match='order "custom"'):
        verify(game, proof, registry=registry_with(Broken))


def test_verifying_loads_no_solver_and_no_order(tmp_path):
    rows, roles = [("a", "b", [1, 2])], {"dimensions": "xy", "initial": "a", "targets": "b"}
    result = solve(Game.from_edges(rows, **roles), order="lexicographic")
    result.certificate().save(tmp_path / "proof.json")
    program = (
        "import sys; from mwrg_core import Game, load_proof, verify\n"
        f"assert verify(Game.from_edges({rows}, **{roles}), load_proof('proof.json'))\n"
        "print(*sys.modules)"
    )
    run = subprocess.run(
        [sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True
    )
    modules = run.stdout.split()
    assert {name.split(".")[0] for name in modules if name.startswith("mwrg_")} == {"mwrg_core"}
    assert not [m for m in modules if m.startswith("mwrg_core.proofs") or "comparison" in m]
