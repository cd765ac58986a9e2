"""Modelling languages: the cases. MWRG_PRISM names the command of PRISM-games, if there is one."""

import os
from collections.abc import Callable, Iterator

from benchmarks.bench import Bench, _driver
from benchmarks.measure import Program
from benchmarks.rows import Figure, Row, time_ratio

_CUBE = """mdp
module m
  x : [0..{last}]; y : [0..{last}]; z : [0..{last}];
  [ax] x<{last} -> (x'=x+1);
  [ay] y<{last} -> (y'=y+1);
  [az] z<{last} -> (z'=z+1);
endmodule
label "goal" = x={last} & y={last} & z={last};
rewards "c" [ax] true : 1; [ay] true : 2; [az] true : 3; endrewards
"""


def model(bench: Bench) -> Iterator[Row]:
    """Loading a PRISM model, against a bare search over its states and against PRISM-games."""
    side, file = bench.size(100, 10), bench.folder / "cube.prism"
    file.write_text(_CUBE.format(last=side - 1))
    ours, search, prism = (
        _driver("cube", x, str(file), str(side)) for x in ("mwrg", "python", "prism")
    )
    peers = (
        Program("Python", search),
        Program("PRISM-games", prism if "MWRG_PRISM" in os.environ else None),
    )
    yield Row(
        title=f"PRISM cube, {side**3:,} states",
        games=[[Program("mwrg", ours), *peers]],
        figures=[
            time_ratio("Python", 1),
            time_ratio("PRISM-games", 0.1),
            Figure("bytes a state", lambda ours: ours.megabytes * 1e6 / ours.labels, target=200),
        ],
        runs=bench.runs(3),
        cap=bench.cap(),
    )


CASES: list[Callable[[Bench], Iterator[Row]]] = [model]
