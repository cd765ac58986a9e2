"""Counts the states of the discrete-time models of the Quantitative Verification Benchmark Set.

    PYTHONPATH=tests python -m peers.qvbs FOLDER

It takes the smallest instance of each model, in JANI and if it has that form in PRISM's language.
Some published counts leave out what lies behind a property's goal. Then that count is tried too.
"""

import json
import logging
import sys
from pathlib import Path

from mwrg_core import MwrgError, load_game

MOST_STATES = 500_000


def smallest(index):
    """The fewest states, the entry of the file, and the constants."""
    instances = [
        (min(count["number"] for count in instance["states"]), number, place)
        for number, file in enumerate(index["files"])
        for place, instance in enumerate(file.get("open-parameter-values", ()))
        if instance.get("states")
    ]
    if not instances or min(instances)[0] > MOST_STATES:
        return None
    _, number, place = min(instances)
    return index["files"][number], index["files"][number]["open-parameter-values"][place]


def counts(game):
    """How many states there are: in all, and if the play ends at each label."""
    yield "", len(game.vertices) - game.chance.count(1)
    for label, ends in game.labels.items():
        found = set(game.labels["init"])
        queue = list(found)
        for vertex in queue:
            heads = {x.head for x in game.edges_from(vertex) if vertex not in ends} - found
            found |= heads
            queue += heads
        yield f' up to "{label}"', sum(not (game.chance and game.chance[v]) for v in found)


def main(folder):
    logging.disable(logging.WARNING)
    for path in sorted(
        x for kind in ("dtmc", "mdp") for x in Path(folder, kind).glob("*/index.json")
    ):
        index = json.loads(path.read_text("utf-8-sig"), parse_int=lambda x: int(x[:99]))
        if not (found := smallest(index)):
            continue
        file, instance = found
        published = {count["number"] for count in instance["states"]}
        constants = {x["name"]: x["value"] for x in instance.get("values", ())}
        forms = [[file["file"]], *[file["original-file"]] * (index["original"] == "PRISM")]
        for names in forms:
            try:
                options = {"const": constants, "weights": ["steps"], "max_states": 10 * MOST_STATES}
                game = load_game([path.parent / name for name in names], options=options)
                same = (f"{n:,}{how}, as published" for how, n in counts(game) if n in published)
                verdict = next(same, f"{next(counts(game))[1]:,}, NOT {published}")
            except MwrgError as error:
                verdict = f"REFUSED: {error}"
            print(f"{names[0]}: {verdict}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
