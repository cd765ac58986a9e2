"""Telling PRISM's explicit files apart: by their headers, their suffixes or their first lines."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import PurePath

from mwrg_core import Source

TRANSITIONS = "Transitions"
STATES = "States"
LABELS = "Labels"
STATE_REWARDS = "State rewards"
TRANSITION_REWARDS = "Transition rewards"

_BY_SUFFIX = {
    ".tra": TRANSITIONS,
    ".sta": STATES,
    ".lab": LABELS,
    ".srew": STATE_REWARDS,
    ".trew": TRANSITION_REWARDS,
}
_HEADER = re.compile(rf"# ({'|'.join(_BY_SUFFIX.values())})(?: \((\w+)\))?")
_STRUCTURE = re.compile(r'# Reward structure:?(?: "(.*)")?')


@dataclass
class Section:
    """One file's worth of rows. A `.pexp` file holds several, each under its header."""

    source: Source
    kind: str
    title: str
    """The type of the model, or the name of the reward structure. It may be empty."""
    rows: list[tuple[int, str]] = field(default_factory=list)
    """The lines with content, each after its number."""


def sections(source: Source) -> Iterator[Section]:
    path = PurePath(source.name.removesuffix(".gz"))
    found: list[Section] = []
    kind, title, is_new = "", "", True
    for line, raw in enumerate(re.split(r"\r\n?|\n", source.text), 1):
        text = raw.strip()
        if text.startswith("#"):
            if structure := _STRUCTURE.fullmatch(text):
                title, is_new = structure[1] or "", True
            elif header := _HEADER.fullmatch(text):
                kind, title, is_new = header[1], header[2] or title, True
        elif text:
            if is_new:
                kind = kind or _BY_SUFFIX.get(path.suffix.lower()) or _kind_of(text)
                found.append(Section(source, kind, title))
                kind, title, is_new = "", "", False
            found[-1].rows.append((line, text))
    if not found or is_new:
        raise source.error("the file is empty or cut short")
    structures = 0
    for section in found:
        structures += section.kind == STATE_REWARDS
        if section.kind in (STATE_REWARDS, TRANSITION_REWARDS) and not section.title:
            # The two halves of a structure share a file's stem, or follow one another in a file.
            section.title = path.stem if len(found) == 1 else f"reward{structures}"
        yield section


def _kind_of(first_row: str) -> str:
    return STATES if first_row.startswith("(") else LABELS if '="' in first_row else TRANSITIONS
