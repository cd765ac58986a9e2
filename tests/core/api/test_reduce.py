"""The way back, as the core drives it for any reduction."""

import pickle
from dataclasses import replace
from decimal import Decimal

import pytest

from mwrg_core import (
    Game,
    InputError,
    PluginError,
    Question,
    Reduction,
    Registry,
    WayBack,
    check,
    export,
    hookimpl,
    load_game,
    reduce,
    solve,
    verify,
)
from support.tools import GAMES

RUNNING = GAMES / "running-example.yaml"
ROLES = {"dimensions": ["x", "y"], "initial": "a", "targets": ["c"]}
DETOUR = Game.from_edges([("a", "b", [2, 0]), ("b", "c", [2, 2]), ("a", "c", [0, 6])], **ROLES)


class Doubled(WayBack):
    def question(self, asked, bound, all_vertices):
        return asked

    def point(self, point):
        return tuple(x and 2 * x for x in point)

    def path(self, edge):
        return [(0, 1), (2,)][edge]


class Swapped(Doubled):
    def path(self, edge):
        return super().path(1 - edge)


def contracted(way_back, weight=(2, 1)):
    """DETOUR with its path made one edge and its weights halved, by a third party."""

    class Contract(Reduction):
        name = "contract"

        def reduce(self, original, options):
            return Game.from_edges([("a", "c", weight), ("a", "c", [0, 3])], **ROLES), way_back

    class Plugin:
        @hookimpl
        def mwrg_reductions(self):
            return [Contract()]

    return reduce("contract", DETOUR, registry=Registry(Plugin()))


def test_a_third_party_may_rescale_points_and_contract_paths():
    reduced = contracted(Doubled())
    result = reduced.map_back(solve(reduced.game))
    assert result.value == [(0, 6), (4, 2)]
    strategy = result.strategy([5, 2])
    assert ([state.vertex for state in strategy.states], strategy.ensures) == (list("abc"), (4, 2))
    with pytest.raises(InputError, match="no strategy for x 3, y 3"):
        result.strategy([3, 3])
    failed = reduced.map_back(check(reduced.game, {"y": Decimal("0.5")}))
    assert (failed.bound, failed.holds, failed.nearest) == ((None, 1), False, [(4, 2)])
    assert failed.plays[0].vertices == ("a", "b", "c")


def test_a_wrong_way_back_is_blamed_and_gives_no_proof():
    reduced = contracted(Swapped())
    with pytest.raises(PluginError, match=r'reduction "contract".*strategy fails'):
        reduced.map_back(solve(reduced.game)).strategy()
    reduced = contracted(Doubled(), weight=(9, 9))
    with pytest.raises(PluginError, match=r'reduction "contract".*value differs'):
        reduced.map_back(solve(reduced.game)).certificate()
    with pytest.raises(PluginError, match=r'reduction "contract".*bound holds'):
        reduced.map_back(check(reduced.game, [2, 1], explain=False)).counter_strategy()
    with pytest.raises(PluginError, match=r'reduction "contract".*ensures x 4, y 2'):
        reduced.map_back(check(reduced.game, [2, 1]))
    with pytest.raises(PluginError, match=r'reduction "contract" returned a malformed'):
        contracted(None)


def test_reductions_chain():
    gadgets = reduce("penalty-gadget", RUNNING)
    extended = reduce("extended-game", gadgets.game)
    pruned = reduce("prune", extended.game)
    results = [solve(pruned.game), check(pruned.game, [7, 8])]
    for reduced in (pruned, extended, gadgets):
        results = list(map(reduced.map_back, results))
    solved, failed = results
    assert (solved.question, solved.value) == (Question(dimensions=("time", "energy")), [(8, 8)])
    assert (failed.holds, failed.nearest, failed.plays[0].cost[0]) == (False, [(8, 8)], 8)
    for proof in (solved.strategy(), solved.certificate(), failed.counter_strategy()):
        assert verify(load_game(RUNNING), proof)


def test_a_saved_copy_of_the_new_game_maps_back(tmp_path):
    reduced = reduce("extended-game", GAMES / "permissive-example.yaml")
    export(reduced.game, tmp_path / "extended.yaml")
    result = reduced.map_back(solve(load_game(tmp_path / "extended.yaml")))
    assert result.value == [(6, 12), (16, 2)]
    assert verify(reduced.original, result.strategy([16, 2]))


def test_a_result_without_its_solver_maps_back_its_numbers():
    reduced = pickle.loads(pickle.dumps(reduce("penalty-gadget", RUNNING)))
    stored = pickle.loads(pickle.dumps(check(reduced.game, [7, 8], permissive=True)))
    result = reduced.map_back(stored)
    assert (result.question.permissive, result.nearest, result.plays) == (False, [(8, 8)], None)
    with pytest.raises(InputError, match="holds no proofs"):
        result.counter_strategy()


def test_another_start_maps_back_if_the_original_has_it():
    reduced = reduce("extended-game", RUNNING)
    result = reduced.map_back(solve(reduced.game.with_roles(initial="v6")))
    assert (result.start, result.value) == ("v6", [(1, 1, 0)])
    assert verify(reduced.original.with_roles(initial="v6"), result.strategy())
    with pytest.raises(InputError, match="not a vertex of the input"):
        reduced.map_back(solve(reduced.game.with_roles(initial="v6{v9}")))


def test_a_game_without_a_start_maps_back_every_value():
    reduced = reduce("prune", replace(DETOUR, initial=None))
    result = reduced.map_back(solve(reduced.game, all_vertices=True))
    assert result.values == {"a": [(0, 6), (4, 2)], "b": [(2, 2)], "c": [(0, 0)]}
    assert verify(reduced.original, result.certificate())


def test_a_result_about_another_game_is_refused():
    reduced = reduce("prune", RUNNING)
    for other in (DETOUR, reduced.original, reduced.game.with_roles(targets=["v4"])):
        with pytest.raises(InputError, match='not about the game that reduction "prune" made'):
            reduced.map_back(solve(other))


def test_a_trace_is_refused():
    reduced = reduce("prune", RUNNING)
    with pytest.raises(InputError, match="rounds cannot be mapped back"):
        reduced.map_back(solve(reduced.game, trace=True))


def test_a_question_is_refused_before_it_is_solved():
    reduced = reduce("penalty-gadget", RUNNING)
    with pytest.raises(InputError, match=r'"penalty-gadget" does not preserve.*ask permissively'):
        reduced.original_question(Question(dimensions=("time",)))
    asked = Question(dimensions=("time", "penalty"), permissive=True)
    assert reduced.original_question(asked) == Question(dimensions=("time", "energy"))


def test_only_the_fitting_proof_is_given():
    reduced = reduce("prune", RUNNING)
    holding = reduced.map_back(check(reduced.game, [8, 8]))
    with pytest.raises(InputError, match="only a bound that fails"):
        holding.counter_strategy()
    with pytest.raises(InputError, match="only an exact solve"):
        holding.certificate()
    with pytest.raises(InputError, match="the bound fails"):
        reduced.map_back(check(reduced.game, [7, 7])).strategy()
