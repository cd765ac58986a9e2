"""Which columns are no costs: identifiers, text, and the direction of the edges."""

import re
from collections import Counter
from collections.abc import Sequence

from mwrg_csv.ends import folded

_IDENTIFIER = re.compile(
    r"(?:(?:edge|link|arc|row|record)_?)?(?:id|key|index|idx|no\.?|nr\.?|number|label|name|#)"
    r"(?:\.\d+)?|row|unnamed:_?\d+(?:\.\d+)?|\.\.\.\d+|level_\d+|__index_level_\d+__|_c0"
    r"|(?:object|osm|way|node|road|segment|[fgou]|[gsu]u)id|.*[_.:-]id|id_.*|timeset"
)
_DATE_TITLE = re.compile(r"(?:.*_)?(?:date|datetime|timestamp)|(?:cre|upd)ated(?:_at|_on)?")
"""A spreadsheet may save these as plain numbers."""
_CAMEL_ID = re.compile(r".*[a-z]I[dD]")
_COST = re.compile("weight|cost|time|length|dist|duration|energy|price|fuel|toll|risk|delay")
_GAPS = frozenset(["", "-", "--", "?", "na", "n/a", "nan", "none", "null", "<na>", "inf", "∞"])
_NUMBER = re.compile(r"[+\u2212-]?[\d.,'\u2019\s]+(?:[eE][+-]?\d+)?")
_DATE = re.compile(r"\d\d?\.\d\d?\.\d{4}")
_AMOUNT = re.compile(r"([$€£¥]?) ?-?\d[\d.,' \u00a0\u202f]*((?::\d\d)*) ?([^\W\d]{0,8}|[%$€£¥])")

_BOTH_WAYS = {"directed": False, "undirected": True, "mutual": True, "bidirectional": True}
_IS_DIRECTED = {"true": False, "yes": False, "1": False, "false": True, "no": True, "0": True}
DIRECTIONS = {
    **dict.fromkeys(["type", "edge_type", "edgetype", "direction"], _BOTH_WAYS),
    **dict.fromkeys(["directed", "is_directed"], _BOTH_WAYS | _IS_DIRECTED),
}
"""By a column's title, whether each word in it makes an edge go both ways."""


def why_no_cost(title: str, cells: Sequence[str]) -> str | None:
    """A weight that went wrong is still a cost, so that it is an error and never a silent loss."""
    if _IDENTIFIER.fullmatch(folded(title)) or _CAMEL_ID.fullmatch(title):
        return "an identifier"
    if _DATE_TITLE.fullmatch(folded(title)):
        return "a date"
    numbers, words = 0, Counter[str]()
    for cell, count in Counter(cells).items():
        if _is_number(cell):
            numbers += count
        elif cell.casefold() not in _GAPS and not re.fullmatch(r"#[A-Z/0]+[!?]?", cell):
            words[cell] = count
    if numbers:
        is_text = numbers < words.total() and not _COST.search(title.casefold())
        return "text" if is_text and not _are_amounts(words) else None
    if words:
        return None if _are_amounts(words) else "text"
    return "empty" if cells and not (any(cells) and _COST.search(title.casefold())) else None


def _is_number(cell: str) -> bool:
    """Or a slip for one, such as `1 2`."""
    return bool(_NUMBER.fullmatch(cell)) and not _DATE.fullmatch(cell)


def _are_amounts(words: Counter[str]) -> bool:
    """Numbers that all have one unit, as `5 km`, `$3` and `1:30` do."""
    units = {
        match and (match[1], bool(match[2]), match[3]) for match in map(_AMOUNT.fullmatch, words)
    }
    unit = units.pop()
    return not units and unit is not None and any(unit) and unit[2] not in ("st", "nd", "rd", "th")
