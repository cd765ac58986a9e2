"""Games to and from networkx graphs.

| Attributes of | Are                                                                      |
|---------------|--------------------------------------------------------------------------|
| the graph     | `name`, `initial`, `dimensions`, `bound`                                 |
| a node        | `player` (1 or 2), `target`, `initial`                                   |
| an edge       | one for each dimension, `penalty`, `action`; its key is its edge number  |

Each may be text, as it is after a trip through a file. Where a dimension is itself named `penalty`
or `action`, the attribute that it displaces gains a trailing underscore.
"""

import json
import logging
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from mwrg_core import Game, GameBuilder, InputError, number_text, parse_number
from mwrg_core.base.errors import unknown
from mwrg_core.model.builder import with_edges
from mwrg_core.model.game import MAX_DIMENSIONS

_NOT_WEIGHTS = ("penalty", "action", "id", "key")
_OSMNX_WEIGHTS = ("length", "travel_time")
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False, "": False}

_log = logging.getLogger("mwrg")


def from_networkx(graph: Any, dimensions: Sequence[str] | None) -> Game:
    """Each node and edge is checked as the graph yields it, so a reader can tell its line."""
    if not hasattr(graph, "is_multigraph"):
        raise InputError(f"a networkx graph is needed, not {type(graph).__name__}")
    stated = _list(graph.graph.get("dimensions"), "dimensions")
    weights = [str(name) for name in _list(dimensions, "dimensions") or stated or _weights(graph)]
    if len(weights) > MAX_DIMENSIONS:
        raise InputError(f"a game has at most {MAX_DIMENSIONS} dimensions, not {len(weights)}")
    builder = GameBuilder(weights or ["steps"])
    initial, targets, player2 = _add_nodes(graph, builder)
    keys = _add_edges(graph, builder, weights, [*weights, *(stated or ())])
    # A stored bound is about the stored dimensions.
    bound = _list(graph.graph.get("bound"), "bound") if stated in (None, weights) else None
    game = builder.build(name=str(graph.graph.get("name", "")) or None, bound=bound)
    game = replace(game, targets=targets, player2=player2).with_roles(initial=initial)
    if graph.is_directed() and set(keys) == set(range(len(keys))):
        return with_edges(game, sorted(range(len(keys)), key=keys.__getitem__))
    return game


def _add_nodes(graph: Any, builder: GameBuilder) -> tuple[Any, frozenset[int], frozenset[int]]:
    initial = graph.graph.get("initial")
    targets, player2 = set(), set()
    for vertex, (node, attributes) in enumerate(graph.nodes(data=True)):
        if builder.add_vertex(node) < vertex:
            raise InputError(f'two nodes are named "{node}"')
        player = str(attributes.get("player", 1)).strip().removesuffix(".0")
        if player not in ("1", "2"):
            raise InputError(f'node {node}: the player is 1 or 2, not "{player}"')
        if player == "2":
            player2.add(vertex)
        if _is_set(node, attributes, "target"):
            targets.add(vertex)
        if _is_set(node, attributes, "initial"):
            if initial is not None and str(initial) != str(node):
                raise InputError(f'both "{initial}" and "{node}" are initial')
            initial = node
    return initial, frozenset(targets), frozenset(player2)


def _is_set(node: object, attributes: Mapping[str, Any], flag: str) -> bool:
    text = str(attributes.get(flag, False)).strip().lower().removesuffix(".0")
    if text not in _TRUTH:
        raise InputError(f'node {node}: {flag} is true or false, not "{attributes[flag]}"')
    return _TRUTH[text]


def _add_edges(graph: Any, builder: GameBuilder, weights: list[str], taken: list[str]) -> list[Any]:
    """Adds the edges, an undirected one in both directions, and returns their keys."""
    penalty, action = _unused("penalty", taken), _unused("action", taken)
    keys = []
    edges = graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True)
    for tail, head, *key, attributes in edges:
        for name in weights:
            if name not in attributes:
                cause = unknown("attribute", name, map(str, attributes))
                raise InputError(f"edge {tail} -> {head}: {cause}")
        weight = [attributes[name] for name in weights] or [1]
        rest = weight, attributes.get(penalty, 1), attributes.get(action)
        builder.add_edge(tail, head, *rest)
        if not graph.is_directed() and tail != head:
            builder.add_edge(head, tail, *rest)
        # networkx reads a file without parallel edges as a simple graph, with the keys in `id`.
        text = str(key[0] if key else attributes.get("id"))
        keys.append(int(text) if text.isdecimal() and len(text) < 12 else None)
    return keys


def _weights(graph: Any) -> list[str]:
    """The attributes that hold a number on some edge, so that a gap is an error and no loss."""
    found: dict[str, None] = {}
    for *_, attributes in graph.edges(data=True):
        for name, value in attributes.items():
            if name not in found and name not in _NOT_WEIGHTS and _is_number(value):
                found[name] = None
    if "length" in found and ("crs" in graph.graph or "osmid" in found):
        return [name for name in _OSMNX_WEIGHTS if name in found]
    if not found:
        _log.warning('the edges hold no numbers, so each counts as 1 in the dimension "steps"')
    return list(found)


def _is_number(value: object) -> bool:
    try:
        float(str(value).replace(",", "."))
    except ValueError:
        return False
    return True


def _list(value: Any, what: str) -> list[Any] | None:
    """A list that is given as such, as JSON or with commas."""
    if isinstance(value, str) and value.lstrip().startswith("["):
        try:
            return list(json.loads(value, parse_float=str, parse_int=str))
        except (ValueError, RecursionError):
            raise InputError(f"the graph's {what} is not a well-formed list") from None
    if isinstance(value, str):
        return [entry.strip() for entry in value.split(",")]
    if isinstance(value, Mapping):
        raise InputError(f"the graph's {what} must be a list")
    return None if value is None else list(value) if isinstance(value, Iterable) else [value]


def _unused(name: str, taken: Sequence[str]) -> str:
    while name in taken:
        name += "_"
    return name


def to_networkx(game: Game) -> Any:
    try:
        import networkx
    except ImportError:
        raise InputError("this needs the package networkx: pip install networkx") from None

    # Lists are kept as text, since networkx's writers take nothing but numbers and text.
    graph = networkx.MultiDiGraph(dimensions=json.dumps(game.dimensions, ensure_ascii=False))
    if game.name is not None:
        graph.graph["name"] = game.name
    if game.initial is not None:
        graph.graph["initial"] = game.vertices[game.initial]
    if game.bound is not None:
        limits = ("null" if limit is None else number_text(limit) for limit in game.bound)
        graph.graph["bound"] = f"[{', '.join(limits)}]"
    graph.add_nodes_from(
        (name, {"player": 1 if game.is_player1(vertex) else 2, "target": game.is_target(vertex)})
        for vertex, name in enumerate(game.vertices)
    )
    names = [*game.dimensions, _unused("penalty", game.dimensions)]
    columns = [_native(game, column) for column in (*game.weights, game.penalties)]
    action = _unused("action", game.dimensions)
    for number, row in enumerate(zip(*columns, strict=True)):
        attributes = dict(zip(names, row, strict=True))
        if number in game.actions:
            attributes[action] = game.actions[number]
        tail, head = game.vertices[game.tails[number]], game.vertices[game.heads[number]]
        graph.add_edges_from([(tail, head, number, attributes)])
    return graph


def _native(game: Game, column: Sequence[int]) -> Sequence[Any]:
    """Integers if all are whole; floats if each prints as the number; or else decimals."""
    numbers = game.in_units(column)
    if not any(isinstance(number, Decimal) for number in numbers):
        return numbers
    if all(x < 2**53 and parse_number(float(x)) == x for x in set(numbers)):
        return [float(number) for number in numbers]
    return numbers
