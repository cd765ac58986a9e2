"""Holds the reader of PRISM's language against PRISM-games, whose command MWRG_PRISM names.

    PYTHONPATH=tests python -m peers.prism_games MODEL[:N=3,M=4] ...

For each model it compares the states, the labels, the players, and each choice's action, outcomes
and rewards. PRISM-games has rewards in floating point, so these need agree only in nine places.
"""

import logging
import math
import os
import re
import shlex
import subprocess
import sys
from collections import defaultdict
from itertools import compress, groupby
from pathlib import Path
from tempfile import TemporaryDirectory

from mwrg_core import MwrgError, Source
from mwrg_core.api.load import Reading, game_from_sources

MOST_STATES = 1_000_000


def prism(*arguments):
    """What PRISM-games prints."""
    command = [*shlex.split(os.environ["MWRG_PRISM"]), *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True).stdout


def exported(model, constants, folder):
    """The sections of the model's explicit form, each as its headers and its rows."""
    file = Path(folder, "model.pexp")
    said = prism(
        model,
        "-explicit",
        "-noprobchecks",
        "-exportmodel",
        file,
        *["-const", constants] * bool(constants),
    )
    if refusal := re.search(r"^Error: .*", said, re.MULTILINE):
        raise MwrgError(refusal[0])
    for section in file.read_text().split("\n\n"):
        rows = section.splitlines()
        count = sum(row.startswith("#") for row in rows[:2])
        yield " ".join(rows[:count]), rows[count:]


def differences(game, sections):
    (kind, transitions), (_, states), (_, labels), *rewards = sections
    titles = states[0].strip("()").split(",")
    order = [titles.index(pair.partition("=")[0]) for pair in game.vertices[0].split(",")]
    template = ",".join(f"{titles[place]}={{{place}}}" for place in order)
    numbers = {name: vertex for vertex, name in enumerate(game.vertices) if "/" not in name}
    names = (template.format(*row.partition("(")[2][:-1].split(",")) for row in states[1:])
    vertex = [numbers.get(name) for name in names]
    if len(vertex) != len(numbers) or None in vertex:
        yield f"the states: {len(numbers):,} here and {len(vertex):,} there"
        return
    members = defaultdict(set)
    for state, *held in (row.replace(":", "").split() for row in labels[1:]):
        for number in held:
            members[number].add(vertex[int(state)])
    for number, name in re.findall(r'(\d+)="(.*?)"', labels[0]):
        if members[number] != game.labels[name]:
            yield f"the label {name}"
    costs = [{}, {}]
    for place, (_, rows) in enumerate(rewards):
        for row in rows[1:]:
            *key, amount = row.split()
            dimension = costs[place % 2].setdefault(tuple(key[:2]), [0.0] * len(game.dimensions))
            dimension[place // 2] = float(amount)
    ours, zero = choices(game), [0.0] * len(game.dimensions)
    rows = (row.split() for row in transitions[1:])
    for source, own in groupby(rows, lambda row: row[0]):
        state, _, owner = source.partition(":")
        tail = vertex[int(state)]
        if owner and (owner != "0") != (tail in game.player2):
            yield f"the player of {game.vertices[tail]}"
        if tail in game.labels["deadlock"]:
            continue
        if "DTMC" in kind:  # There, the choices are merged.
            is_same = {vertex[int(x[1])] for x in own} == {h for x in ours[tail] for h in x[1]}
        else:
            theirs = []
            for number, outcomes in groupby(own, lambda row: row[1]):
                outcomes = list(outcomes)
                action = "".join(outcomes[0][3 if "LTS" in kind else 4 :])
                parts = costs[0].get((state,), zero), costs[1].get((state, number), zero)
                cost = list(map(sum, zip(*parts, strict=True))) if rewards else [1]
                theirs.append((action, sorted(vertex[int(x[2])] for x in outcomes), cost))
            # PRISM keeps one of two choices that are the same.
            is_same = covers(theirs, ours[tail]) and covers(ours[tail], theirs)
        if not is_same:
            yield f"the choices of {game.vertices[tail]}"


def choices(game):
    """For each state, the action, the successors and the cost of each choice."""
    ends = {vertex: [] for vertex in compress(range(len(game.vertices)), game.chance)}
    found = defaultdict(list)
    for edge, (tail, head) in enumerate(zip(game.tails, game.heads, strict=True)):
        if tail in ends:
            ends[tail].append(head)
        else:
            cost = [column[edge] / game.scale for column in game.weights]
            found[tail].append((game.actions.get(edge, ""), ends.get(head, [head]), cost))
    return found


def covers(these, those):
    def is_near(x, y):
        return math.isclose(x, y, rel_tol=1e-9, abs_tol=1e-9)

    return all(any(x[:2] == y[:2] and all(map(is_near, x[2], y[2])) for x in these) for y in those)


def compared(model, constants=""):
    """The number of states, and the first difference or None."""
    given = dict(pair.split("=") for pair in constants.split(",") if pair)
    options = {"const": given, "decimals": 10, "max_states": MOST_STATES}
    game = game_from_sources([Source.read(model)], Reading("prism", options))
    with TemporaryDirectory() as folder:
        sections = list(exported(model, constants, folder))
    return len(game.vertices) - game.chance.count(1), next(differences(game, sections), None)


def main(arguments):
    logging.disable(logging.WARNING)
    failures = 0
    for argument in arguments:
        try:
            count, difference = compared(*argument.split(":"))
            verdict = f"DIFFERS in {difference}" if difference else f"the same, {count:,} states"
            failures += bool(difference)
        except MwrgError as error:
            verdict = f"not compared: {error}"
        print(f"{argument}: {verdict}", flush=True)
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
