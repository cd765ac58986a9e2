"""`mwrg init`."""

import os
import shlex
from argparse import ArgumentParser, Namespace
from pathlib import Path

from mwrg_core import InputError
from mwrg_core.documents.output import write_files

_GAME = """\
# A courier (player 1) heads for a customer. The traffic (player 2) picks the delay on the bridge.
format: mwrg-game/1
dimensions: [time, energy]
initial: depot
targets: [customer]
player2: [bridge]
edges:
  - {from: depot, to: bridge, weight: [3, 2], action: drive}
  - {from: depot, to: customer, weight: [9, 1], action: ferry}
  - {from: bridge, to: customer, weight: [1, 1], action: clear}
  - {from: bridge, to: customer, weight: [2, 1], action: queue}
"""

_PIPELINE = """\
format: mwrg-pipeline/1
game: game.yaml
steps:
  # Every budget that the courier can guarantee, whatever the traffic does.
  - id: frontier
    solve: {}
    expect: {value: [[5, 3], [9, 1]]}

  # A check passes if its bound holds...
  - id: budget
    check: {bound: {time: 8, energy: 8}}

  # ...unless it is told to expect otherwise.
  - id: too-tight
    check: {bound: {time: 4, energy: 4}}
    expect: {holds: false}

  # The strategy that keeps the budget, verified and then drawn.
  - id: picture
    export: {of: budget, format: dot, to: budget.dot}
"""


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", nargs="?", default=".", metavar="DIR", help="default: this one")


def run(args: Namespace) -> int:
    game, pipeline = (Path(args.folder, name) for name in ("game.yaml", "pipeline.yaml"))
    for path in (game, pipeline):
        if os.path.lexists(path):
            raise InputError("exists already, so nothing is written: try another folder", str(path))
    write_files({game: _GAME.encode(), pipeline: _PIPELINE.encode()})
    print(f"wrote {game} and {pipeline}\nnext: mwrg run {shlex.quote(str(pipeline))}")
    return 0
