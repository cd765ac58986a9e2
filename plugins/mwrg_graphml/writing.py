"""A game as GraphML. Nodes have the vertices' names as ids, and edges have their numbers."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from mwrg_core import Game, Number, number_text, parse_number
from mwrg_graphml.escapes import MARK, escaped, is_token, needs_escapes, token

# A parser turns white space into plain spaces and line feeds unless it comes as a reference.
_REFERENCES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"})
_REFERENCES.update({ord(space): f"&#{ord(space)};" for space in "\t\n\r"})


class _Attribute(NamedTuple):
    name: str
    type: str
    values: Mapping[int, str]
    """By the number of the node or the edge."""


def graphml(game: Game) -> bytes:
    return "".join(_lines(game)).encode()


def _lines(game: Game) -> Iterator[str]:
    texts = (*game.vertices, *game.dimensions, *game.actions.values(), game.name or "")
    are_tokens = all(map(is_token, (*game.vertices, *game.dimensions)))
    has_escapes = not are_tokens or needs_escapes("".join(texts))
    named = token if has_escapes else str

    def xml(text: str) -> str:
        return (escaped(text) if has_escapes else text).translate(_REFERENCES)

    def data(domain: str, number: int) -> str:
        return "".join(
            f'<data key="{domain[0]}{place}">{xml(attribute.values[number])}</data>'
            for place, attribute in enumerate(domains[domain])
            if number in attribute.values
        )

    domains = {"graph": _of_graph(game, has_escapes), "node": _of_nodes(game)}
    domains["edge"] = _of_edges(game)
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for domain, attributes in domains.items():
        for place, attribute in enumerate(attributes):
            about = f'attr.name="{named(attribute.name)}" attr.type="{attribute.type}"'
            yield f'  <key id="{domain[0]}{place}" for="{domain}" {about}/>\n'
    yield f'  <graph edgedefault="directed">\n    {data("graph", 0)}\n'
    ids = list(map(named, game.vertices))
    for vertex, name in enumerate(ids):
        yield f'    <node id="{name}">{data("node", vertex)}</node>\n'
    for number, (tail, head) in enumerate(zip(game.tails, game.heads, strict=True)):
        ends = f'source="{ids[tail]}" target="{ids[head]}"'
        yield f'    <edge id="{number}" {ends}>{data("edge", number)}</edge>\n'
    yield "  </graph>\n</graphml>\n"


def _of_graph(game: Game, has_escapes: bool) -> list[_Attribute]:
    limits = ["null" if limit is None else number_text(limit) for limit in game.bound or ()]
    values = {
        "name": game.name,
        "dimensions": json.dumps(game.dimensions, ensure_ascii=False),
        "bound": f"[{', '.join(limits)}]" if limits else None,
        MARK: "true" if has_escapes else None,
    }
    return [_Attribute(name, "string", {0: text}) for name, text in values.items() if text]


def _of_nodes(game: Game) -> list[_Attribute]:
    vertices = range(len(game.vertices))
    labels = {} if all(map(is_token, game.vertices)) else dict(enumerate(game.vertices))
    return [
        *([_Attribute("label", "string", labels)] if labels else []),
        _Attribute("player", "int", {v: "1" if game.is_player1(v) else "2" for v in vertices}),
        _Attribute("target", "boolean", {v: str(game.is_target(v)).lower() for v in vertices}),
        _Attribute("initial", "boolean", {} if game.initial is None else {game.initial: "true"}),
    ]


def _of_edges(game: Game) -> list[_Attribute]:
    def beside_dimensions(name: str) -> str:
        while name in game.dimensions:
            name += "_"
        return name

    columns = dict(zip(game.dimensions, game.weights, strict=True))
    if any(penalty != game.scale for penalty in game.penalties):
        columns[beside_dimensions("penalty")] = game.penalties
    attributes = [_numbers(name, game.in_units(column)) for name, column in columns.items()]
    if game.actions:
        attributes.append(_Attribute(beside_dimensions("action"), "string", game.actions))
    return attributes


def _numbers(name: str, numbers: Sequence[Number]) -> _Attribute:
    """Numbers that a `long` or a `double` would change are declared as text."""
    distinct = set(numbers)
    if all(isinstance(x, int) and x < 2**63 for x in distinct):
        kind = "long"
    elif all(x < 2**53 and parse_number(float(x)) == x for x in distinct):
        kind = "double"
    else:
        kind = "string"
    return _Attribute(name, kind, dict(enumerate(map(number_text, numbers))))
