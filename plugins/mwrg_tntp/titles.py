"""The columns' titles, which older files spell in many ways: `Free Flow Time (min)`, `fftt`."""

import re

STANDARD = (
    *("init_node", "term_node", "capacity", "length", "free_flow_time"),
    *("b", "power", "speed", "toll", "link_type"),
)
"""The columns of a file that has no header."""

_SPELLINGS = {
    "init_node": "(?:init|tail|from) node|init|tail|from",
    "term_node": "(?:term|head|to) node|term|head|to",
    "capacity": "total capacity",
    "free_flow_time": "free flow (?:travel )?time|ff ?time|fftt|fft|ftime",
    "speed": "speed limit|ff speed",
    "critical_speed": "critical speed",
    "link_type": "link type|type",
}


def standard(text: str) -> str:
    """The text in lower case, without units, and with each known title as one standard word."""
    text = re.sub(r"\([^()]*\)", " ", text.casefold())
    for title, spellings in _SPELLINGS.items():
        text = re.sub(rf"\b(?:{spellings.replace(' ', '[ _-]')})\b", title, text)
    return text


def title_of(text: str) -> str:
    return "_".join(standard(text).split())


def titles_in(comment: str) -> list[str] | None:
    """The titles, if this comment is the header."""
    text = standard(comment).partition(";")[0].strip("~ \t")
    cells = re.split(r"\t|  +" if "\t" in text else " ", text)
    titles = ["_".join(cell.split()) for cell in cells if cell.strip()]
    return titles if tuple(titles[:2]) == STANDARD[:2] else None
