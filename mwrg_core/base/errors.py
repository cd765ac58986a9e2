"""The errors that users see, each with its exit code."""

from collections.abc import Iterable
from itertools import islice

_NAMES_COMPARED = 50_000


class MwrgError(Exception):
    """A failure with a message fit to show as it is: `file:line: cause`."""

    exit_code = 4

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        if self.file is None:
            return self.cause
        place = self.file if self.line is None else f"{self.file}:{self.line}"
        return f"{place}: {self.cause}"


class InputError(MwrgError):
    """A file, an option or a question that cannot be used."""

    exit_code = 2


class LimitError(MwrgError):
    """A time or memory limit stopped work that has no partial result."""

    exit_code = 3

    def __init__(
        self,
        cause: str = "a time or memory limit stopped the work",
        file: str | None = None,
        line: int | None = None,
    ) -> None:
        super().__init__(cause, file, line)


class PluginError(MwrgError):
    """A plugin raised an exception or returned something malformed."""

    exit_code = 4


def did_you_mean(name: str, known: Iterable[str], *, only_typos: bool = False) -> str:
    """A sentence, with a leading space, that offers the known name nearest to `name`; or ''.

    `only_typos` is for callers that can list the names, which helps more than a far guess.
    """
    from difflib import get_close_matches

    by_folded = {other[:100].casefold(): other for other in islice(known, _NAMES_COMPARED)}
    folded = name[:100].casefold()
    nearest = get_close_matches(folded, by_folded, n=1, cutoff=0.7 if only_typos else 0.5)
    if only_typos and not nearest:
        nearest = [other for other in by_folded if sorted(other) == sorted(folded)]
    return f' Did you mean "{by_folded[nearest[0]]}"?' if nearest else ""


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """The cause for a name that names nothing."""
    return f'no {kind} is named "{name}".{did_you_mean(name, known)}'
