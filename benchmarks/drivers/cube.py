"""`cube.py mwrg|python|prism MODEL SIDE`: the time to build a cube. The value is its states.

The labels are the states too, so that memory can be counted for each.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import time


def by_mwrg(model: str) -> tuple[float, int]:
    from mwrg_core import load_game

    started = time.perf_counter()
    game = load_game(model)
    return time.perf_counter() - started, len(game.vertices)


def by_python(side: int) -> tuple[float, int]:
    """A bare search, which reads no model and keeps no edge."""
    started, last = time.perf_counter(), side - 1
    queue, seen = [(0, 0, 0)], {(0, 0, 0)}
    for x, y, z in queue:
        for state in (
            x < last and (x + 1, y, z),
            y < last and (x, y + 1, z),
            z < last and (x, y, z + 1),
        ):
            if state and state not in seen:
                seen.add(state)
                queue.append(state)
    return time.perf_counter() - started, len(queue)


def by_prism(model: str) -> tuple[float, int]:
    """By its own account, so the start of Java does not count."""
    command = [*shlex.split(os.environ["MWRG_PRISM"]), model, "-explicit"]
    said = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    (seconds,) = re.findall(r"Time for model construction: ([\d.]+)", said)
    (states,) = re.findall(r"States: +(\d+)", said)
    return float(seconds), int(states)


def main(tool: str, model: str, side: str) -> None:
    if tool == "python":
        seconds, states = by_python(int(side))
    else:
        seconds, states = by_mwrg(model) if tool == "mwrg" else by_prism(model)
    print(json.dumps({"seconds": seconds, "value": states, "labels": states}))


if __name__ == "__main__":
    main(*sys.argv[1:])
