"""Numbers as a locale writes them: `1.5`, `1,5`, `1,234.5`, `1.234,5`, `1 234,5`, `1'234.5`."""

import re
from collections.abc import Iterable

_SPACES = " \u00a0\u202f\u2009'\u2019"
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，", "0123456789.,")
_OTHER_MARK = {".": ",", ",": "."}
_NUMERAL = {
    mark: re.compile(
        rf"\+?(?:[0-9]*|[1-9][0-9]{{0,2}}([{other}{_SPACES}])(?:[0-9]{{2,3}}\1)*[0-9]{{3}})"
        rf"(?:[{mark}][0-9]*)?(?:[eE][+-]?[0-9]+)?"
    )
    for mark, other in _OTHER_MARK.items()
}


class DoubtfulNumberError(Exception):
    def __init__(self, cell: str, cause: str) -> None:
        self.cell = cell
        self.cause = f"{cause}: say which with --reader-option decimal=point or decimal=comma"


def is_plain(cell: str) -> bool:
    return cell.isdigit() and cell.isascii()


def decimal_mark(cells: Iterable[str], delimiter: str) -> str:
    """The mark that some cell proves, as `1,5` does and `1,234` does not; or else the usual one."""
    proof: dict[str, str] = {}
    doubtful: dict[str, str] = {}
    for cell in cells:
        if "," in (text := cell.translate(_FULL_WIDTH)) or "." in text:
            marks = [mark for mark, numeral in _NUMERAL.items() if numeral.fullmatch(text)]
            if len(marks) == 1:
                proof.setdefault(marks[0], cell)
            elif marks:
                doubtful.setdefault("," if "," in text else ".", cell)
    if len(proof) > 1:
        first, second = proof.values()
        raise DoubtfulNumberError(second, f'"{second}" and "{first}" differ in their decimal mark')
    if proof:
        return next(iter(proof))
    # Spreadsheets turn to semicolons where the comma is the decimal mark.
    usual = "," if delimiter == ";" else "."
    if cell := doubtful.get(_OTHER_MARK[usual], ""):
        as_whole, as_decimal = re.sub("[.,]", "", cell), cell.replace(",", ".")
        raise DoubtfulNumberError(cell, f'"{cell}" may be {as_whole} or {as_decimal}')
    return usual


def numeral(cell: str, mark: str) -> str | None:
    """The cell with a decimal point and no grouping; None if it is no number with this mark."""
    cell = cell.translate(_FULL_WIDTH)
    match = _NUMERAL[mark].fullmatch(cell)
    if match is None:
        return None
    return (cell.replace(match[1], "") if match[1] else cell).replace(mark, ".")
