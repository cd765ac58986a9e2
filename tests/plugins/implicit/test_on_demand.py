import os
import random
from array import array
from dataclasses import replace
from decimal import Decimal
from functools import partial

import pytest

from mwrg_conformance.games import random_game
from mwrg_conformance.oracle import frontier
from mwrg_core import (
    Controller,
    Game,
    ImplicitGame,
    InputError,
    VerificationError,
    check,
    export,
    load_proof,
    load_result,
    load_strategy,
    solve,
    verify,
)
from mwrg_core.api.ensures import Wanted
from mwrg_core.model.question import Question
from mwrg_implicit.game import on_demand as from_explorer
from mwrg_implicit.objects import ObjectSpace

GAMES = int(os.environ.get("MWRG_GAMES", 120))
QUESTIONS = [
    {},
    {"order": "lexicographic"},
    {"permissive": True},
    {"permissive": True, "order": "lexicographic", "per_play": True},
    {"solver": "fixpoint"},
]


@pytest.fixture(autouse=True)
def never_built_whole(monkeypatch):
    monkeypatch.setattr(ImplicitGame, "_whole", property(lambda _: pytest.fail("built whole")))


def on_demand(game, make=ImplicitGame, **mission):
    def moves(vertex):
        for edge in game.edges_from(vertex):
            is_fault = edge.number % 3 == 0 and edge != game.edges_from(vertex)[0]
            yield edge.head, edge.weight, edge.penalty, None, is_fault

    return make(
        game.initial,
        moves,
        dimensions=game.dimensions,
        is_target=game.is_target,
        is_player2=game.player2.__contains__,
        labels={"odd": lambda v: v % 2, "third": lambda v: v % 3 == 2, "far": lambda v: v == 7},
        **mission,
    )


def larger_game(seed):
    rng, size = random.Random(seed), 12 + seed % 50
    edges = [
        (v, min(size - 1, max(0, v + rng.randint(-2, 6))), [rng.randint(0, 5), rng.randint(0, 5)])
        for v in range(size)
        for _ in range(rng.choice([0, 1, 2, 2, 2, 3, 3, 3, 3, 4]))
    ]
    return Game.from_edges(
        edges,
        dimensions=["a", "b"],
        vertices=range(size),
        initial=0,
        targets=rng.sample(range(4, size), 1 + size // 8),
        player2=rng.sample(range(size), size // 4),
    )


def require_proved(game, result, asked):
    assert verify(game, result.certificate())
    for point in result.value[:2]:
        assert verify(game, result.strategy(point))
        assert check(game, point, **asked).holds
        if point[0]:
            below = check(game, (point[0] - 1, *point[1:]), **asked)
            assert below.holds is False
            assert verify(game, below.counter_strategy())


@pytest.mark.parametrize("seed", range(GAMES))
def test_the_value_is_that_of_the_whole_game(seed):
    whole, asked = larger_game(seed), QUESTIONS[seed % len(QUESTIONS)]
    game = on_demand(whole)
    result = solve(game, **asked)
    assert result.value == solve(whole, **asked).value
    require_proved(game, result, asked)


@pytest.mark.parametrize("seed", range(GAMES // 3))
def test_the_value_is_that_of_brute_force(seed):
    whole = random_game(seed, 2)
    expected = frontier(whole, Question(dimensions=whole.dimensions), whole.initial)
    assert solve(on_demand(whole)).value == list(expected)


@pytest.mark.parametrize("seed", range(GAMES // 2))
def test_a_mission_has_the_value_that_it_has_in_the_whole_game(seed):
    mission = {
        "goal": [None, "F (odd & X F target)", "!third U target", "F third & F odd & F target"][
            seed % 4
        ],
        "avoid": "far" if seed % 3 == 0 else None,
        "faults": [None, 0, 1, 2, 1][seed % 5],
    }
    game = on_demand(larger_game(seed), **mission)
    result = solve(game)
    assert result.value == solve(on_demand(larger_game(seed), Game.explore, **mission)).value
    require_proved(game, result, {})


def sea(**more):
    """A boat on an endless sea, which a current may push back a little."""

    def moves(state):
        x, y, is_drifting = state
        if is_drifting:
            yield (x, y, False), (0, 0), None, "calm"
            yield (x, y - 1, False), (1, 0), None, "current", True
            return
        for name, dx, dy in [("east", 1, 0), ("west", -1, 0), ("north", 0, 1), ("south", 0, -1)]:
            yield (x + dx, y + dy, False), {"time": 1, "fuel": 2.5}, None, f"motor {name}"
            yield (x + dx, y + dy, True), {"time": 2, "fuel": 0.5}, None, f"sail {name}"

    return ImplicitGame(
        (0, 0, False),
        moves,
        dimensions=["time", "fuel"],
        is_target=lambda state: state[0] == 3 and not state[2],
        is_player2=lambda state: state[2],
        labels={"north": lambda state: state[1] >= 2},
        **more,
    )


SEA = [(3, Decimal("7.5")), (5, Decimal("5.5")), (7, Decimal("3.5")), (9, Decimal("1.5"))]


@pytest.mark.parametrize("solver", ["label-setting", "fixpoint"])
def test_an_infinite_game_has_its_exact_frontier(solver):
    result = solve(sea(), solver=solver)
    assert result.value == SEA
    assert 10 < result.visited < 5000


@pytest.mark.parametrize("suffix", [".json", ".proof"])
def test_its_stored_proofs_verify(tmp_path, suffix):
    result, path = solve(sea()), tmp_path / f"p{suffix}"
    for proof in (
        result.certificate(),
        result.strategy(SEA[2]),
        check(sea(), [4, 7]).counter_strategy(),
    ):
        proof.save(path)
        assert verify(sea(), load_proof(path))


def test_false_certificates_are_rejected():
    certificate = solve(sea()).certificate()
    start = certificate.start
    false = [
        replace(certificate, value=SEA[:3]),
        replace(certificate, value=[(2, 7), *SEA[1:]]),
        replace(certificate, value=SEA[:3], table={**certificate.table, start: SEA[:3]}),
        replace(certificate, value=[], states=(), table={start: []}),
        replace(certificate, value=[], states=(), table=dict.fromkeys(certificate.table, ())),
    ]
    assert [bool(verify(sea(), proof)) for proof in false] == [False] * 5


def test_a_flaw_names_a_move_by_its_own_number():
    strategy = solve(sea()).strategy(SEA[3])
    number, state = next(x for x in enumerate(strategy.states) if len(x[1].moves) == 2)
    states = list(strategy.states)
    states[number] = state._replace(moves=state.moves[:1])
    broken = replace(strategy, states=tuple(states))
    assert not verify(sea(), broken)
    with pytest.raises(VerificationError):
        Controller(sea(), broken)
    states[number] = state._replace(moves=(*state.moves, state.moves[1]))
    assert "edge 1 is listed twice" in verify(sea(), replace(strategy, states=tuple(states))).reason


def test_a_failed_bound_is_explained_and_stored(tmp_path):
    result = check(sea(), [4, 7])
    assert (result.holds, result.nearest[0]) == (False, SEA[0])
    result.save(tmp_path / "r.json")
    assert load_result(tmp_path / "r.json") == result
    (picture,) = export(sea(), tmp_path / "r.dot", result=result)
    assert "step 1" in picture.read_text()


def test_a_mission_on_an_infinite_game():
    game = sea(goal="F (north & F target)", faults=0)
    result = solve(game)
    assert (result.value[0], result.value[-1]) == ((5, Decimal("12.5")), (10, Decimal("2.5")))
    assert verify(game, result.certificate())


@pytest.mark.parametrize("limit", [{"timeout": 0.3}, {}])
def test_a_limit_leaves_sound_bounds(limit, tmp_path):
    def moves(n):
        yield "out", (10, 10)
        yield n + 1, (0, 0)

    most = None if limit else 100
    game = ImplicitGame(
        0, moves, dimensions=["a", "b"], is_target=lambda n: n == "out", max_states=most
    )
    result = solve(game, **limit)
    assert (result.complete, result.value, result.at_least) == (False, [(10, 10)], [(0, 0)])
    assert verify(game, result.strategy())
    with pytest.raises(InputError, match="stopped"):
        result.certificate()
    result.save(tmp_path / "r.json")
    assert load_result(tmp_path / "r.json") == result
    assert check(game, [9, 9], **limit).holds is None


def test_an_approximation_is_within_its_factor():
    found = solve(sea(), epsilon=0.5).value
    assert all(any(a <= 1.5 * x and b <= 1.5 * float(y) for a, b in found) for x, y in SEA)


@pytest.mark.parametrize("format", ["dot", "html", "prism", "drn", "promela", "dtcontrol", "yaml"])
def test_a_strategy_is_exported_without_the_whole_game(format, tmp_path):
    strategy = solve(sea()).strategy(SEA[2])
    written = export(sea(), tmp_path / "out", format=format, strategy=strategy)
    assert written[0].stat().st_size > 50


def test_a_strategy_exported_as_json_is_the_stored_one(tmp_path):
    strategy = solve(sea()).strategy(SEA[2])
    (path,) = export(sea(), tmp_path / "s.json", strategy=strategy)
    assert load_proof(path) == strategy


def test_a_stated_memory_is_checked(tmp_path):
    path = tmp_path / "s.json"
    path.write_text(solve(sea()).strategy().to_json().replace('"memory": 1', '"memory": 2'))
    assert "states memory 2" in verify(sea(), load_strategy(path)).reason


def test_a_proof_is_held_to_a_bound():
    strategy = solve(sea()).strategy(SEA[1])
    shown = [Wanted.parse(x, sea()).is_shown_by(strategy, sea()) for x in ([5, 5.5], [5, 5.4])]
    assert shown == [True, False]


def test_the_controller_speaks_in_the_programs_states_and_each_states_own_numbers():
    controller = Controller(sea(), solve(sea()).strategy(SEA[3]))
    for x in (1, 2, 3):
        move = controller.next_move()
        assert (move.edge, move.action, move.state) == (1, "sail east", (x, 1 - x, True))
        controller.observe(move)
        with pytest.raises(InputError, match=r"edge 0 to .*, edge 1 to"):
            controller.observe(edge=2)
        controller.observe(**[{"action": "current"}, {"edge": 1}, {"to": (3, -3, False)}][x - 1])
    assert (controller.state, controller.finished, controller.spent) == (
        (3, -3, False),
        True,
        SEA[3],
    )


def test_a_report_shows_the_results_own_strategies(tmp_path):
    (page,) = export(sea(), tmp_path / "r.html", result=solve(sea()))
    assert "sail east" in page.read_text()
    assert "No strategy was found" not in page.read_text()


class Estimating(ObjectSpace):
    """Knows the least of each weight on a way to a target, as if player 2 helped."""

    def __init__(self, whole, rules, ends_at_targets):
        super().__init__(rules, ends_at_targets)
        self.least = solve(replace(whole, player2=frozenset()), all_vertices=True).values

    def part(self):
        part = super().part()
        rows = [self.least[part.vertices[vertex]] for vertex in part.open]
        columns = ([min((x[i] for x in row), default=99) for row in rows] for i in range(2))
        return replace(part, estimates=tuple(array("q", column) for column in columns))


@pytest.mark.parametrize("seed", range(GAMES // 3))
def test_estimates_change_no_value(seed):
    whole, asked = larger_game(seed), QUESTIONS[seed % 3]
    mission = [{}, {"faults": 1}, {"avoid": "!odd & third"}, {"goal": "F odd & F target"}][seed % 4]
    plain = on_demand(whole, **mission)
    game = from_explorer(partial(Estimating, whole, *plain._explorer.args)).with_mission(**mission)
    result = solve(game, **asked)
    assert result.value == solve(plain, **asked).value
    require_proved(game, result, asked)
    if result.value:
        assert not verify(game, replace(result.certificate(), value=result.value[1:]))


def test_a_state_that_is_yet_to_be_found_can_be_a_target():
    game = sea(name_of=lambda state: "x={},y={},drifting={}".format(*state))
    for target in "x=0,y=2,drifting=False", "x = 0 & y = 2 & !drifting":
        assert solve(game.with_roles(targets=[target]), order="lexicographic").value == [(2, 5)]


def test_a_quoted_name_that_is_nearly_a_label_gets_a_note(caplog):
    sea(avoid='"nort"')
    assert 'Did you mean "north"' in caplog.text
