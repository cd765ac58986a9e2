"""The extended game: player 1 picks the edges to allow, and player 2 picks one of them."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from mwrg_core import Edge, Game, LimitError, Reduction

MAX_DEGREE = 12
MAX_EDGES = 10_000_000
CHOICE = -1
"""The origin of an edge by which player 1 chooses a set."""

_INSTEAD = 'The solver "label-setting" answers permissive questions without subsets'


def too_large(game: Game) -> str | None:
    """Why the extended game is not built, or None. It takes time linear in the original."""
    size = 0
    for vertex, degree in Counter(game.tails).items():
        if not _chooses(game, vertex):
            size += degree
        elif degree > MAX_DEGREE:
            return (
                f"the extended game allows player 1 at most {MAX_DEGREE} edges from a vertex, "
                f'and "{game.vertices[vertex]}" has {degree:,}. {_INSTEAD}'
            )
        else:
            size += 2**degree - 1 + degree * 2 ** (degree - 1)
    if size > MAX_EDGES:
        return f"the extended game would have {size:,} edges, more than {MAX_EDGES:,}. {_INSTEAD}"
    return None


def extend(
    game: Game, should_stop: Callable[..., bool] = lambda *progress: False
) -> tuple[Game, Sequence[int]]:
    """The extended game, and for each of its edges the original's that it copies, or `CHOICE`.

    Its first vertices are the original's, with the same numbers.
    """
    names = list(game.vertices)
    tails, heads, origins = array("i"), array("i"), array("i")
    penalties: list[int] = []

    def add_edge(tail: int, head: int, origin: int, penalty: int = 0) -> None:
        tails.append(tail)
        heads.append(head)
        origins.append(origin)
        penalties.append(penalty)

    for vertex, name in enumerate(game.vertices):
        if should_stop("building the extended game"):
            raise LimitError
        edges = game.edges_from(vertex)
        if not _chooses(game, vertex):
            for edge in edges:
                add_edge(vertex, edge.head, edge.number)
            continue
        total = sum(edge.penalty for edge in edges)
        words = _words(game, edges)
        for allowed in _subsets(edges):
            choice = len(names)
            names.append(f"{name}{{{','.join(words[edge.number] for edge in allowed)}}}")
            add_edge(vertex, choice, CHOICE, total - sum(edge.penalty for edge in allowed))
            for edge in allowed:
                add_edge(choice, edge.head, edge.number)

    costs = [[0 if e == CHOICE else column[e] for e in origins] for column in game.weights]
    dimensions = (*game.dimensions, "penalty")
    extended = replace(
        game,
        dimensions=dimensions,
        vertices=(*game.vertices, *Reduction.unused_names(game, names[len(game.vertices) :])),
        tails=tails,
        heads=heads,
        weights=(*costs, penalties),
        actions={new: game.actions[e] for new, e in enumerate(origins) if e in game.actions},
        penalties=(),
        player2=game.player2.union(range(len(game.vertices), len(names))),
        bound=game.bound and (*game.bound, None)[: len(dimensions)],
        file=None,
    )
    return extended, origins


def _chooses(game: Game, vertex: int) -> bool:
    """A play ends at a target, so nothing is blocked there."""
    return game.is_player1(vertex) and not game.is_target(vertex)


def _subsets(edges: Sequence[Edge]) -> Iterator[list[Edge]]:
    for members in range(1, 2 ** len(edges)):
        yield [edge for place, edge in enumerate(edges) if members >> place & 1]


def _words(game: Game, edges: Sequence[Edge]) -> dict[int, str]:
    """How a set's name shows each edge: by its head, and its number too if it has a parallel."""
    parallels = Counter(edge.head for edge in edges)
    return {
        edge.number: game.vertices[edge.head] + (f"#{edge.number}" * (parallels[edge.head] > 1))
        for edge in edges
    }
