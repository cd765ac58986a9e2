"""The automata against MONA's, which reads the definition of LTLf in monadic second-order logic."""

import random
import re
import subprocess
from itertools import count, product

import pytest

from mwrg_core import Game, LimitError
from mwrg_missions.automaton import WON
from mwrg_missions.monitor import monitor_of
from support.missions import ATOMS, random_formula, text_of
from support.tools import need_program

LETTERS = list(product([0, 1], repeat=len(ATOMS)))


def game_with_every_letter():
    names = [
        ",".join(f"{x}={bool(bit)}" for x, bit in zip(ATOMS, bits, strict=True)) for bits in LETTERS
    ]
    return Game.from_edges([], dimensions=["t"], vertices=names)


def in_mona(formula, at, fresh):
    if isinstance(formula, str):
        return formula if formula not in ATOMS else f"({at} in {formula.upper()})"
    kind, first, *rest = formula
    i, j = f"p{next(fresh)}", f"p{next(fresh)}"
    if kind == "U":
        before = f"(all1 {i}: {at} <= {i} & {i} < {j} => {in_mona(first, i, fresh)})"
        return f"(ex1 {j}: {at} <= {j} & {in_mona(rest[0], j, fresh)} & {before})"
    if kind in "XFG":
        head = {
            "X": f"ex1 {i}: {at} < {i} & (all1 {j}: {j} <= {at} | {i} <= {j}) &",
            "F": f"ex1 {i}: {at} <= {i} &",
            "G": f"all1 {i}: {at} <= {i} =>",
        }
        return f"({head[kind]} {in_mona(first, i, fresh)})"
    parts = [in_mona(part, at, fresh) for part in (first, *rest)]
    sign = {"->": "=>", "<->": "<=>"}.get(kind, kind)
    return f"(~{parts[0]})" if kind == "!" else f"({parts[0]} {sign} {parts[1]})"


def monas_automaton(formula, path):
    claim = f"ex1 p: (all1 q: p <= q) & {in_mona(formula, 'p', count())}"
    path.write_text(f"m2l-str;\nvar2 {', '.join(ATOMS.upper())};\n{claim};\n")
    text = subprocess.check_output([need_program("mona"), "-q", "-u", "-w", path], text=True)
    accepting = set(re.search(r"Accepting states: (.*)", text)[1].split())
    rules = re.findall(r"State (\d+): ([01X]*) -> state (\d+)", text)

    def after(state, letter):
        word = "".join(map(str, letter))
        return next(
            to for at, bits, to in rules if at == state and re.match(bits.replace("X", "."), word)
        )

    # MONA's first letter holds the Boolean variables, of which there are none.
    return after("0", LETTERS[0]), after, accepting


def test_each_trace_is_first_accepted_when_mona_first_accepts_it(tmp_path):
    game, sizes = game_with_every_letter(), []
    for seed in range(300):
        formula = random_formula(random.Random(seed), 4)
        monitor = monitor_of(game.with_mission(goal=text_of(formula)))
        start, after, accepting = monas_automaton(formula, tmp_path / "formula.mona")
        pairs = [(monitor.automaton.start, start)]
        for ours, theirs in pairs:
            for vertex, letter in enumerate(LETTERS):
                pair = monitor.automaton.moves[ours][monitor.classes[vertex]], after(theirs, letter)
                assert (pair[0] == WON) == (pair[1] in accepting), text_of(formula)
                if pair[0] != WON and pair not in pairs:
                    pairs.append(pair)
        sizes.append(len(monitor.automaton.moves))
    assert sum(size > 4 for size in sizes) > 30


def test_equal_goals_have_one_least_automaton():
    game = game_with_every_letter()
    goals = ["F (a & F b)", "F F (a & (true U b)) | X false", "!G !(a & !G !F b)"]
    first, *others = (monitor_of(game.with_mission(goal=goal)).automaton for goal in goals)
    assert len(first.moves) == 4 and all(other[:2] == first[:2] for other in others)


@pytest.mark.parametrize(
    "goal",
    [
        " & ".join(f"F x={n}" for n in range(30)),
        f"F (x=0 & {'X ' * 40} x=1)",
        " & ".join(f"(X x!={n} | X X x!={n})" for n in range(30)),
    ],
)
def test_an_automaton_that_explodes_stops_at_a_limit(goal):
    game = Game.from_edges([], dimensions=["t"], vertices=[f"x={n}" for n in range(30)])
    with pytest.raises(LimitError, match=r"the goal's automaton .* which is the limit"):
        game.with_mission(goal=goal)
