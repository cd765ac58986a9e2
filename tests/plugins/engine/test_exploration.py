"""The explorer, on rules that have no language."""

import pickle
from fractions import Fraction

import pytest

from mwrg_core import LimitError, solve
from mwrg_engine.exploration import Exploration
from mwrg_engine.rules import Choice, Moves, Rules, Step, state_at

FREE = Step(None, (0,))


class Ladder(Rules):
    """Climb a rung, or jump two and perhaps stay. The rung lies in the second word."""

    words, dimensions, labels, target = 2, ("time",), ("top",), "top"

    def initial(self):
        return [0]

    def moves(self, state):
        if state >> 64 >= 2:
            return Moves(False, [])
        outcomes = [(state + (2 << 64), FREE), (state, Step(None, (0,), True))]
        climb = Choice(Step("climb", (2**70,)), 0, [(state + (1 << 64), FREE)])
        return Moves(False, [Choice(Step("jump", (Fraction(1, 4),)), 7, outcomes), climb])

    def name(self, state):
        return str(state >> 64)

    def state_named(self, name):
        return int(name) << 64 if name.isdigit() else None

    def marks(self, label, vertices, among):
        return bytes(state_at(vertices, vertex) >> 64 >= 2 for vertex in among)


def test_whole_game_has_chance_last_and_outcomes_in_order(either_engine):
    game = pickle.loads(pickle.dumps(Exploration(Ladder(), None, True).whole_game()))
    assert list(game.vertices) == ["0", "2", "1", "3", "0/7", "1/7"]
    assert [game.vertex(name) for name in game.vertices] == list(range(6))
    assert "2/7" not in game.vertices and "4" not in game.vertices
    assert list(zip(game.tails, game.heads, strict=True))[:4] == [(0, 4), (4, 0), (4, 1), (0, 2)]
    assert (game.faulty, game.chance) == (b"\0\1\0\0" * 2, b"\0\0\0\0\1\1")
    assert dict(game.actions) == {0: "jump", 3: "climb", 4: "jump", 7: "climb"}
    assert dict(game.labels) == {"top": {1, 3}, "chance": {4, 5}}
    assert solve(game).value == [(2**71,)]
    assert solve(game.with_mission(faults=3)).value == [(1,)]


def test_limit_on_states(either_engine):
    Exploration(Ladder(), 4, True).whole_game()
    with pytest.raises(LimitError, match="more than 3 states"):
        Exploration(Ladder(), 3, True).whole_game()
