"""`reading.py mwrg|json|yaml FILE`: the time to read a game. The value is each dimension's sum."""

import json
import sys
import time

import yaml


def by_mwrg(path: str) -> tuple[float, list[int]]:
    from mwrg_core import load_game

    started = time.perf_counter()
    game = load_game(path)
    return time.perf_counter() - started, [sum(column) for column in game.weights]


def by_parser(parser: str, path: str) -> tuple[float, list[int]]:
    started = time.perf_counter()
    with open(path, "rb") as file:
        data = json.load(file) if parser == "json" else yaml.load(file, yaml.CSafeLoader)
    seconds = time.perf_counter() - started
    weights = (edge["weight"] for edge in data["edges"])
    return seconds, [sum(column) for column in zip(*weights, strict=True)]


def main(tool: str, path: str) -> None:
    seconds, sums = by_mwrg(path) if tool == "mwrg" else by_parser(tool, path)
    print(json.dumps({"seconds": seconds, "value": sums}))


if __name__ == "__main__":
    main(*sys.argv[1:])
