"""Has PRISM-games, whose command MWRG_PRISM names, evaluate random expressions, and compares.

    PYTHONPATH=tests python -m peers.prism_expressions COUNT SEED > truths.txt

Each line has an expression's truth in the 98 states, as a number with a bit for each, and its text.
Most brackets are left out at random, so precedence decides what a text means.
"""

import random
import re
import sys
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest import mock

from mwrg_core import InputError
from mwrg_engine.commands.arithmetic import _OPERATIONS
from peers.prism_games import prism
from support.models import read

MODEL = (
    "mdp module m x : [-3..3]; y : [-3..3]; b : bool; [] true -> true; endmodule init true endinit"
)
STATES = [
    f"x={x},y={y},b={b}" for x in range(-3, 4) for y in range(-3, 4) for b in ("false", "true")
]


def with_labels(texts):
    return "\n".join([MODEL, *(f'label "l{n}" = {text};' for n, text in enumerate(texts))])


def truths(texts):
    game = read(with_labels(texts))
    vertices = list(map(game.vertex, STATES))
    labels = (game.labels[f"l{n}"] for n in range(len(texts)))
    return [
        sum((vertex in label) << bit for bit, vertex in enumerate(vertices)) for label in labels
    ]


def random_text(chance, is_exact):
    """PRISM's exact mode has no logarithm or root, and its usual mode rounds tenths."""
    pick = chance.choice

    def part(make, depth):
        return pick(["{}", "{}", "({})"]).format(make(depth - 1))

    def number(depth):
        if depth <= 0:
            return pick(
                [
                    "x",
                    "y",
                    "x",
                    "y",
                    "0",
                    "1",
                    "2",
                    "3",
                    "0.5",
                    "2.0",
                    *["0.1", ".3", "1e-1"] * is_exact,
                ]
            )
        first, second = part(number, depth), part(number, depth)
        forms = [f"{first}{sign}{second}" for sign in "+-*-+*^" + "/" * is_exact]
        forms += [f"{name}({first})" for name in ("floor", "ceil", "round")]
        forms += [f"{name}{first},{second})" for name in ("min(", "max(", "pow(", "func(max,x,")]
        forms += [f"-{first}", f"mod({first},{pick(['2', '3', 'y+4'])})", number(0)]
        forms += [f"({truth(depth - 1)} ? {first} : {second})"]
        inexact = [
            f"log({first},{pick('234')})",
            f"pow({first},0.5)",
            f"{first}/(x-x)",
            f"{first}/4",
        ]
        return pick(forms if is_exact or chance.random() < 0.7 else inexact)

    def truth(depth):
        if depth <= 0 or chance.random() < 0.4:
            sign = pick(["<", "<=", ">", ">=", "=", "!="])
            return pick(["b", f"{part(number, depth)}{sign}{part(number, depth)}"][depth > 0 :])
        first, second, third = (part(truth, depth) for _ in range(3))
        forms = [f"{first} {sign} {second}" for sign in ("&", "|", "=>", "=>", "<=>", "=", "!=")]
        return pick([*forms, f"!{first}", f"{first} ? ({second}) : {third}"])

    return truth(chance.randint(2, 4))


def usable_texts(chance, count, is_exact):
    """Those with a value in every state, which is not the same in all."""
    found = set()
    while len(found) < count:
        text = random_text(chance, is_exact)
        power = mock.Mock(wraps=_OPERATIONS["power"])
        with suppress(InputError), mock.patch.dict(_OPERATIONS, power=power):
            is_telling = 0 < truths([text])[0] < 2 ** len(STATES) - 1
            has_root = any(not isinstance(call.args[1], int) for call in power.call_args_list)
            # mwrg takes `a = !b` and `x<-1`, where PRISM wants brackets.
            if is_telling and not (is_exact and has_root) and not re.search(r"= ?!|<-", text):
                found.add(text)
    return sorted(found)


def truths_by_prism(texts, mode):
    """None for a text that it refuses."""
    with TemporaryDirectory() as folder:
        model, labels = Path(folder, "m.prism"), Path(folder, "m.lab")
        model.write_text(with_labels(texts))
        said = prism(model, mode, "-exportlabels", labels)
        if refusal := re.search(r"^Error: .*", said, re.MULTILINE):
            line, half = re.search(r"line (\d+)", refusal[0]), len(texts) // 2
            if half and not line:
                return truths_by_prism(texts[:half], mode) + truths_by_prism(texts[half:], mode)
            place = int(line[1]) - 2 if line else 0
            print(f"{texts[place]}: {refusal[0]}", file=sys.stderr)
            rest = truths_by_prism(texts[:place] + texts[place + 1 :], mode)
            return [*rest[:place], None, *rest[place:]]
        found = [0] * (2 + len(texts))
        for state, numbers in re.findall(r"^(\d+):(.*)", labels.read_text(), re.MULTILINE):
            for number in numbers.split():
                found[int(number)] |= 1 << int(state)
        return found[2:]


def main(count, seed):
    """Its exact mode orders NaN, and loses the sign of a negative power. There the other counts."""
    chance = random.Random(seed)
    exact = usable_texts(chance, count - count // 5, is_exact=True)
    left = not_confirmed(exact, "-exact") + usable_texts(chance, count // 5, is_exact=False)
    left = not_confirmed(left, "-explicit")
    print(*left, f"{len(left)} of {count} differ", sep="\n", file=sys.stderr)
    return int(bool(left))


def not_confirmed(texts, mode):
    left = []
    for text, ours, theirs in zip(texts, truths(texts), truths_by_prism(texts, mode), strict=True):
        if ours == theirs:
            print(f"{theirs:x} {text}")
        else:
            left.append(text)
    return left


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
