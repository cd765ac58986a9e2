"""igraph, yEd and Gephi number their nodes, and keep the names that people gave in attributes."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

from mwrg_core import Game, InputError

DRAWN = "drawn label"
"""Where the parser puts the text that yEd shows on a node."""


def with_names(game: Game, nodes: Iterable[Mapping[str, str]], file: str, rename: bool) -> Game:
    """Each name becomes a label. With `rename`, it names the vertex, and the id is the label."""
    named: dict[str, set[int]] = defaultdict(set)
    first = list(game.vertices)
    for vertex, data in enumerate(nodes):
        texts = {key.casefold(): " ".join(text.split()) for key, text in data.items()}
        for name in filter(None, map(texts.get, (DRAWN, "label", "name"))):
            if name != " ".join(game.vertices[vertex].split()):
                named[name].add(vertex)
                first[vertex] = name
    if rename:
        for vertex, name in enumerate(game.vertices):
            named[name].add(vertex)
        owners: dict[str, int] = {}
        for vertex, name in enumerate(first):
            if (other := owners.setdefault(name, vertex)) != vertex:
                both = f"{game.vertices[other]} and {game.vertices[vertex]}"
                raise InputError(f'the nodes {both} are both named "{name}"', file)
        game = replace(game, vertices=first)
    taken = set(game.vertices)
    if not rename and (clash := next((name for name in named if name in taken), None)):
        logging.getLogger("mwrg").warning(
            '%s: "%s" is the id of one node and the name of another, and is taken as the id. '
            "--reader-option vertices=names puts the names first",
            file,
            clash,
        )
    return replace(game, labels={k: frozenset(v) for k, v in named.items() if k not in taken})
