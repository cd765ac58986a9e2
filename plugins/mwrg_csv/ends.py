"""The usual titles for the two ends of an edge."""

import re
from collections.abc import Sequence

_WORDS = (
    *(("from", "to"), ("source", "target"), ("src", "dst"), ("src", "dest"), ("src", "tgt")),
    *(("src", "trg"), ("src", "target"), ("source", "destination"), ("source", "dest")),
    *(("source", "sink"), ("origin", "destination"), ("origin", "dest"), ("orig", "dest")),
    *(("tail", "head"), ("init", "term"), ("u", "v"), ("parent", "child"), ("start", "end")),
    *(("begin", "end"), ("start", "finish"), ("sender", "receiver"), ("i", "j"), ("f", "t")),
    *(("o", "d"), ("1", "2"), ("0", "1"), ("a", "b"), ("x", "y")),
)
"""From the surest to the least sure: `start` and `end` may be times where a surer pair is there."""
_NEED_A_NOUN = ("f", "o", "1", "0", "a", "x")
_NOUN = "(?:node|vertex|state|station|stop|city|place|point|location|airport|zone|id|name|label)"
_TITLE = re.compile(
    rf"({_NOUN}{{0,2}}|[nv](?=[012]))({'|'.join(dict.fromkeys(sum(_WORDS, ())))})({_NOUN}{{0,2}})"
)


def folded(title: str) -> str:
    """A column's title without regard to case and spacing."""
    return "_".join(title.casefold().split())


def plain_ends(titles: Sequence[str], named: Sequence[str] = ()) -> tuple[int, int] | None:
    """The places of the `named` columns, or else of `from` and `to`, or `source` and `target`."""
    known = list(map(folded, titles))
    for first, second in [map(folded, named)] if named else _WORDS[:2]:
        if first in known and second in known:
            return known.index(first), known.index(second)
    return None


def ends_among(titles: Sequence[str], named: Sequence[str] = ()) -> tuple[int, int] | None:
    """The same, or else two titles that differ in one word: `FromNodeId`, `ToNodeId`."""
    if (found := plain_ends(titles, named)) or named:
        return found
    places: dict[tuple[str, ...], int] = {}
    for place, title in enumerate(titles):
        if match := _TITLE.fullmatch(re.sub(r"^[#%:]|[\s_.-]", "", title.casefold())):
            places.setdefault(match.groups(), place)
    for first, second in _WORDS:
        for (before, word, after), place in places.items():
            is_clear = before or after or word not in _NEED_A_NOUN
            if word == first and is_clear and (before, second, after) in places:
                return place, places[before, second, after]
    return None
