"""Names in cells, spelled so that no spreadsheet runs them and no trimming changes them.

| Name                                                     | Cell                             |
|----------------------------------------------------------|----------------------------------|
| starts with `=`, `+`, `-` or `@`, after any apostrophes  | one more apostrophe in front     |
| empty, with white space at an end, or with a control     | an apostrophe and a JSON string  |
| any other, such as `'s-Hertogenbosch`                    | as it is                         |
"""

import json
import re
from contextlib import suppress

_FORMULA = re.compile(r"'*[=+\-@]")
_FRAGILE = re.compile(
    r"""\A\Z|\A\s|\s\Z|\A'"|[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff]"""
    # Where the list separator is a semicolon, a spreadsheet starts a new cell here.
    r"""|;[\s"]*[=+\-@]"""
)


def cell(name: str) -> str:
    if _FRAGILE.search(name):
        return literal(name)
    return f"'{name}" if _FORMULA.match(name) else name


def literal(name: str) -> str:
    return "'" + json.dumps(name).replace(";", r"\u003b")


def name_in(cell: str) -> str:
    """`cell` is trimmed already."""
    if cell.startswith("'\""):
        with suppress(ValueError):
            return str(json.loads(cell[1:]))
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
