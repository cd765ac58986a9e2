"""The quick way to read a long list of edges: the native scanner takes it out of the text.

What is left is a small file, which is parsed and validated like any other. Whenever something is
unusual or wrong, the scanner declines and the whole file goes the ordinary way.
"""

import json
import os
import re
from array import array
from collections.abc import Sequence
from operator import mul
from typing import NamedTuple

from mwrg_core import Document, Game, InputError, Source

try:
    from mwrg_json._scanner import scan_edges
except ImportError:  # It was not built.
    scan_edges = None  # type: ignore[assignment]

_JSON_LIST = re.compile(r'"edges"\s*:\s*\[(?=\s*\{)')
_YAML_LIST = re.compile(r"\nedges: *(?: #.*)?\r?\n(?: *(?:#.*)?\r?\n)*")


class ScannedEdges(NamedTuple):
    """A column of numbers is a pair: 64-bit digits, and 8-bit counts of decimal places."""

    length: int
    has_anchors: bool
    vertices: list[str]
    tails: bytes
    heads: bytes
    weight_keys: list[str]
    has_lists: bool
    weights: list[tuple[bytes, bytes]]
    penalties: tuple[bytes, bytes]
    action_names: list[str]
    actions: bytes
    faulty: bytes

    def arena(self, dimensions: list[str], first_vertices: list[str]) -> Game | None:
        """The game without its roles; None if the edges do not suit these dimensions."""
        keys = self.weight_keys or dimensions
        if len(self.weights) != len(dimensions) or set(keys) != set(dimensions):
            return None
        if self.has_lists and keys != dimensions:
            return None
        columns = [*(self.weights[keys.index(name)] for name in dimensions), self.penalties]
        places = [set(array("b", p)) if p.strip(b"\0") else {0} for _, p in columns]
        most = max(0, *map(max, places))
        *weights, penalties = (_scaled(*c, p, most) for c, p in zip(columns, places, strict=True))
        vertices = list(dict.fromkeys(first_vertices + self.vertices))
        ends: list[Sequence[int]] = [array("i", self.tails), array("i", self.heads)]
        if vertices != self.vertices:
            numbers = dict(zip(vertices, range(len(vertices)), strict=True))
            renumbered = [numbers[name] for name in self.vertices].__getitem__
            ends = [array("i", map(renumbered, column)) for column in ends]
        actions = enumerate(array("i", self.actions) if self.action_names else ())
        return Game(
            dimensions=tuple(dimensions),
            vertices=vertices,
            tails=ends[0],
            heads=ends[1],
            weights=tuple(weights),
            penalties=penalties,
            actions={edge: self.action_names[name] for edge, name in actions if name >= 0},
            faulty=self.faulty if 1 in self.faulty else b"",
            scale=10**most,
        )


def scanned(source: Source) -> tuple[Document, ScannedEdges] | None:
    """The file with one stand-in for all its edges, on the same lines; and the edges."""
    if scan_edges is None:
        return None
    text = source.text
    is_yaml = not re.match(r"\s*\{", text)
    opening = (_YAML_LIST if is_yaml else _JSON_LIST).search(text)
    if not (opening and (found := scan_edges(text[opening.end() :], is_yaml, []))):
        return None
    edges = ScannedEdges(*found)
    start = text.index("- ", opening.end()) + 2 if is_yaml else text.index("{", opening.end())
    end = opening.end() + edges.length
    if edges.has_anchors and "*" in text[end:]:  # It may be an alias of one of them.
        return None
    # No file can hold this name, so finding it under `edges` proves that the right list was cut.
    stand_in = {"from": os.urandom(16).hex(), "to": "", "weight": "0"}
    line_ends = text.count("\n", start, end)
    if "\r" in text and text.count("\r", start, end) > text.count("\r\n", start, end):
        return None
    rest = text[:start] + json.dumps(stand_in)[:-1] + "\n" * line_ends + " }" + text[end:]
    try:
        if not is_yaml:
            json.loads(rest)  # Were the rest only YAML, the edges would have to be read as YAML.
        document = Document.parse(Source(source.name, rest.encode()))
    except (InputError, ValueError, RecursionError):
        return None
    if not (isinstance(document.data, dict) and document.data.get("edges") == [stand_in]):
        return None
    dimensions = document.data.get("dimensions")
    is_mixed = edges.has_lists and edges.weight_keys
    if is_mixed and isinstance(dimensions, list) and edges.weight_keys != dimensions:
        # Lists and mappings share their columns, so the mappings must follow the lists' order.
        found = scan_edges(text[opening.end() :], is_yaml, list(map(str, dimensions)))
        return (document, ScannedEdges(*found)) if found else None
    return document, edges


def _scaled(digits: bytes, places: bytes, distinct: set[int], most: int) -> Sequence[int]:
    if distinct == {most}:
        return array("q", digits)
    factors = {count: 10 ** (most - count) for count in distinct}
    return list(map(mul, array("q", digits), map(factors.__getitem__, array("b", places))))
