"""`quantiles.py GRAPH PLAYER2 SOURCE TARGET`: a frontier of two weights as a quantile in Storm.

Player 2 moves at random. The budgets within which the target is certain are then those that
player 1 can ensure, as long as player 2 has no loop without weight.
"""

import json
import re
import sys
import time
from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory

import stormpy

QUANTILE = 'quantile(ka, kb, Pmax>=1 [F{"a"}<=ka,{"b"}<=kb "goal"])'
Choice = tuple[int, int, list[int]]
"""Two rewards, and the states that follow with equal chance."""


def decision_process(graph: Path, player2: set[int], source: int, target: int) -> str:
    """The game in Storm's DRN format. Rewards belong to choices, so player 2's edges get states."""
    arcs = [[*map(int, row.split()[1:])] for row in graph.read_text().splitlines() if row[0] == "a"]
    states = max(max(arc[:2]) for arc in arcs) + 1
    choices: defaultdict[int, list[Choice]] = defaultdict(list)
    for tail, head, first, second in arcs:
        if tail == target:
            continue
        if tail in player2:
            choices[tail] = choices[tail] or [(0, 0, [])]
            choices[tail][0][2].append(states)
            tail, states = states, states + 1
        choices[tail].append((first, second, [head]))
    lines = ["@type: MDP", "@parameters", "", "@reward_models", "a b", "@nr_states", str(states)]
    count = sum(len(choices[state]) or 1 for state in range(states))
    lines += ["@nr_choices", str(count), "@model"]
    for state in range(states):
        lines.append(f"state {state}{' init' * (state == source)}{' goal' * (state == target)}")
        for number, (first, second, following) in enumerate(choices[state] or [(0, 0, [state])]):
            lines.append(f"\taction {number} [{first}, {second}]")
            lines += [f"\t\t{successor} : {1 / len(following)}" for successor in following]
    return "\n".join(lines) + "\n"


def main(graph: str, player2: str, source: str, target: str) -> None:
    opponents = set(map(int, Path(player2).read_text().split()))
    with TemporaryDirectory() as folder:
        file = Path(folder, "game.drn")
        file.write_text(decision_process(Path(graph), opponents, int(source), int(target)))
        model = stormpy.build_model_from_drn(str(file))
    (formula,) = stormpy.parse_properties(QUANTILE)
    started = time.perf_counter()
    result = stormpy.model_checking(model, formula, only_initial_states=True)
    seconds = time.perf_counter() - started
    # stormpy hands out only convex hulls, which lack points. The printed result has them all.
    points = [[int(a), int(b)] for a, b in re.findall(r"\(\s*(\d+),\s*(\d+)\s*\)", str(result))]
    print(json.dumps({"seconds": seconds, "value": points}))


if __name__ == "__main__":
    main(*sys.argv[1:])
