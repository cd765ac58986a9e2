"""GraphML into a graph that `Game.from_networkx` takes, without networkx.

networkx's own reader would round decimals to floats, lose the order of the edges and their lines,
and expand entities.
"""

import logging
import re
from collections import ChainMap
from collections.abc import Iterator, Mapping
from typing import NamedTuple
from xml.parsers import expat

from mwrg_core import Game, InputError, Options, Source
from mwrg_graphml.escapes import MARK, unescaped
from mwrg_graphml.naming import DRAWN, with_names

MAX_DEPTH = 100
MAX_DEFAULTS = 256
"""Every default counts on every edge, so many of them would multiply the work."""

_PARENTS = {
    "key": ("graphml",),
    "default": ("key",),
    "graph": ("graphml", "node", "edge"),
    "node": ("graph",),
    "edge": ("graph",),
    "data": ("graphml", "graph", "node", "edge", "port"),
    "port": ("node", "port"),
}
_REQUIRED = {"key": ("id",), "node": ("id",), "edge": ("source", "target"), "data": ("key",)}
_PLAIN_DOCTYPE = re.compile(r"<!DOCTYPE[^\[<>]*>")
_LABELS = ("NodeLabel", "Label.Text")
_NO_COST = re.compile(
    r"(?i:(?:edge.?)?(?:index|label|name|id|key)|.*[ _.-]id|suid|fid)|.*[a-z]I[dD]"
)


class _Element(NamedTuple):
    tag: str
    line: int
    attributes: dict[str, str]
    data: dict[str, str]


class _NetworkxLike:
    """Knows the line of the node or edge that it yielded last."""

    def __init__(self) -> None:
        self.graph: dict[str, str] = {}
        self.defaults: dict[str, dict[str, str]] = {"graph": {}, "node": {}, "edge": {}}
        self.node_elements: dict[str, _Element] = {}
        self.edge_elements: list[_Element] = []
        self.line: int | None = None
        self.hidden: set[str] = set()
        """The attributes of edges that are kept from being taken for weights."""

    def is_directed(self) -> bool:
        return True

    def is_multigraph(self) -> bool:
        return True

    def nodes(self, data: bool) -> Iterator[tuple[str, Mapping[str, str]]]:
        for name, node in self.node_elements.items():
            self.line = node.line
            yield self._name(name), self._data(node)
        self.line = None

    def edges(self, data: bool, keys: bool = False) -> Iterator[tuple[object, ...]]:
        for edge in self.edge_elements:
            self.line = edge.line
            ends = edge.attributes["source"], edge.attributes["target"]
            for end in ends:
                if end not in self.node_elements:
                    raise InputError(f'an edge names the node "{end}", which the file lacks')
            tail, head = map(self._name, ends)
            values = self._data(edge)
            if self.hidden:
                values = {name: x for name, x in values.items() if name not in self.hidden}
            yield tail, head, edge.attributes.get("id"), values
            if edge.attributes["directed"] == "false" and tail != head:
                yield head, tail, None, values
        self.line = None

    def _name(self, text: str) -> str:
        return unescaped(text) if MARK in self.graph else text

    def _data(self, element: _Element) -> Mapping[str, str]:
        defaults = self.defaults[element.tag]
        data = ChainMap(element.data, defaults) if defaults else element.data
        return _unescaped(data) if MARK in self.graph else data


class _GraphMLParser:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._graph = _NetworkxLike()
        self._names: dict[str, str] = {}
        self._open: list[_Element] = []
        self._text: list[str] = []
        self._is_in_label = False
        self._has_graph = False
        self._expat = expat.ParserCreate()
        self._expat.buffer_text = True
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._text.append
        self._expat.StartDoctypeDeclHandler = self._refuse_definitions

    def parse(self) -> _NetworkxLike:
        text = self._source.text
        self._lines_before = text.count("\n", 0, len(text) - len(text.lstrip()))
        # With a DTD that it does not read, expat would drop unknown entities without a word.
        prolog, root, rest = text.lstrip().partition("<graphml")
        prolog = _PLAIN_DOCTYPE.sub(lambda match: "\n" * match[0].count("\n"), prolog, count=1)
        try:
            self._expat.Parse(prolog + root + rest, False)
            if self._open:
                raise self._error(f"ends inside <{self._open[-1].tag}>. Is the file cut short?")
            self._expat.Parse("", True)
        except expat.ExpatError as error:
            raise self._error(f"is not well-formed XML: {expat.ErrorString(error.code)}") from None
        if not self._has_graph:
            raise self._source.error("holds no <graph>")
        self._graph.graph = {**self._graph.defaults["graph"], **self._graph.graph}
        if MARK in self._graph.graph:
            self._graph.graph = _unescaped(self._graph.graph)
        return self._graph

    def _error(self, cause: str) -> InputError:
        return self._source.error(cause, self._line())

    def _line(self) -> int:
        return self._lines_before + self._expat.CurrentLineNumber

    def _refuse_definitions(self, *_: object) -> None:
        raise self._error("a DOCTYPE with definitions is refused: entities can expand without end")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        self._end_label()
        self._is_in_label = tag in _LABELS
        if tag == "Label":
            self._label(attributes.get("Text", ""))
        parent = self._open[-1] if self._open else None
        if len(self._open) >= MAX_DEPTH:
            raise self._error(f"elements are nested more than {MAX_DEPTH} deep")
        if parent is None and tag != "graphml":
            raise self._error(f"the root is <{tag}>, not <graphml>")
        if parent and parent.tag in ("data", "default", ""):
            tag = ""  # Another tool's markup, such as yEd's shapes.
        elif parent and tag in _PARENTS and parent.tag not in _PARENTS[tag]:
            raise self._error(f"<{tag}> cannot stand inside <{parent.tag}>")
        elif tag in ("hyperedge", "locator"):
            raise self._error(f"a game cannot hold a <{tag}>")
        for required in _REQUIRED.get(tag, ()):
            if required not in attributes:
                raise self._error(f'<{tag}> has no "{required}"')
        self._open.append(_Element(tag, self._line(), attributes, {}))
        self._text.clear()
        if parent:
            self._declare(self._open[-1], parent)

    def _declare(self, element: _Element, parent: _Element) -> None:
        attributes = element.attributes
        if element.tag == "key":
            if attributes["id"] in self._names:
                raise self._error(f'two keys have the id "{attributes["id"]}"')
            self._names[attributes["id"]] = attributes.get("attr.name", attributes["id"])
        elif element.tag == "graph" and parent.tag == "graphml":
            if self._has_graph:
                raise self._error("there is a second <graph>, and a game is one graph")
            self._has_graph = True
            self._graph.graph = element.data
        elif element.tag == "node":
            if self._graph.node_elements.setdefault(attributes["id"], element) is not element:
                raise self._error(f'two nodes have the id "{attributes["id"]}"')
        elif element.tag == "edge":
            default = parent.attributes.get("edgedefault", "").strip().lower()
            stated = attributes.get("directed", default).strip().lower()
            if stated not in ("directed", "undirected", "true", "false", "1", "0"):
                raise self._error('give the <graph> edgedefault="directed" or "undirected"')
            attributes["directed"] = "false" if stated in ("undirected", "false", "0") else "true"
            self._graph.edge_elements.append(element)

    def _end_label(self) -> None:
        """yEd puts a label's text before the label's other elements."""
        if self._is_in_label:
            self._label("".join(self._text))
        self._is_in_label = False

    def _label(self, text: str) -> None:
        owner = next((x for x in reversed(self._open) if x.tag in ("node", "edge", "port")), None)
        if owner and owner.tag == "node" and text.strip():
            owner.data.setdefault(DRAWN, text)

    def _end(self, _: str) -> None:
        self._end_label()
        element = self._open.pop()
        if element.tag == "data":
            key = element.attributes["key"]
            if key not in self._names:
                raise self._error(f'no <key> has the id "{key}"')
            if self._names[key] in self._open[-1].data:
                raise self._error(f'"{self._names[key]}" is given twice')
            self._open[-1].data[self._names[key]] = "".join(self._text)
        elif element.tag == "default":
            key_attributes = self._open[-1].attributes
            for domain, defaults in self._graph.defaults.items():
                if key_attributes.get("for", "all") in (domain, "all"):
                    defaults[self._names[key_attributes["id"]]] = "".join(self._text)
                if len(defaults) > MAX_DEFAULTS:
                    raise self._error(f"more than {MAX_DEFAULTS} keys have a default")


def read_graphml(source: Source, options: Options) -> Game:
    graph, weights = _GraphMLParser(source).parse(), options.get("weights")
    is_guess = not (weights or "dimensions" in graph.graph)
    if is_guess:
        _hide_identifiers(graph, source)
    try:
        game = Game.from_networkx(graph, dimensions=weights)
    except InputError as error:
        is_hinted = is_guess and error.cause.startswith("edge")
        hint = " (--weights A,B picks the attributes that are weights)" if is_hinted else ""
        raise source.error(error.cause + hint, graph.line) from None
    nodes = (data for _, data in graph.nodes(data=True))
    return with_names(game, nodes, source.name, rename=options.get("vertices") == "names")


def edge_line(source: Source, edge: int) -> int | None:
    graph = _GraphMLParser(source).parse()
    found = [(str(key), graph.line) for _, _, key, _ in graph.edges(data=True)]
    numbered = {int(key): line for key, line in found if key.isdecimal() and len(key) < 12}
    return numbered[edge] if set(numbered) == set(range(len(found))) else found[edge][1]


def _hide_identifiers(graph: _NetworkxLike, source: Source) -> None:
    """Gephi adds an edge's colour too, as `r`, `g` and `b`."""
    numeric = {
        name
        for edge in graph.edge_elements
        for name, text in edge.data.items()
        if text.strip()[:1].isdigit()
    }
    colours = {"r", "g", "b"} if {"r", "g", "b"} <= numeric else set()
    graph.hidden = {name for name in numeric - {"id", "key"} if _NO_COST.fullmatch(name)} | colours
    if graph.hidden and "osmid" not in numeric:
        notice = "%s: left out: %s. --weights A,B picks the weights"
        listed = ", ".join(f'"{name}"' for name in sorted(graph.hidden))
        logging.getLogger("mwrg").warning(notice, source.name, listed)


def _unescaped(data: Mapping[str, str]) -> dict[str, str]:
    return {unescaped(name): unescaped(value) for name, value in data.items()}
