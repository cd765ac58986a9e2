"""`distances.py mwrg|scipy GRAPH TARGET [THREADS]`: each vertex's least first weight to the target.

The value is a digest of those distances, in the order of the vertices' ids.
"""

import json
import sys
import time
from hashlib import sha256


def by_mwrg(graph: str, target: str, threads: int | None) -> tuple[float, list[int]]:
    from mwrg_core import load_game, solve

    game = load_game(graph, targets=[target])
    result = solve(game, all_vertices=True, order="lexicographic", threads=threads)
    assert result.values is not None
    names = sorted(game.vertices, key=int)
    return result.stats["solve_seconds"], [int(result.values[name][0][0]) for name in names]


def by_scipy(graph: str, target: str, threads: int | None) -> tuple[float, list[int]]:
    import numpy
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    tails, heads, weights = numpy.loadtxt(graph, "i4", skiprows=1, usecols=(1, 2, 3), unpack=True)
    # The matrix is built in just the form that Dijkstra uses, before the clock starts.
    backwards = csr_array((weights.astype(float), (heads - 1, tails - 1)))
    started = time.perf_counter()
    distances = dijkstra(backwards, indices=int(target) - 1)
    return time.perf_counter() - started, distances.astype(int).tolist()


def main(tool: str, graph: str, target: str, threads: str = "") -> None:
    solver = {"mwrg": by_mwrg, "scipy": by_scipy}[tool]
    seconds, distances = solver(graph, target, int(threads) if threads else None)
    print(json.dumps({"seconds": seconds, "value": sha256(repr(distances).encode()).hexdigest()}))


if __name__ == "__main__":
    main(*sys.argv[1:])
