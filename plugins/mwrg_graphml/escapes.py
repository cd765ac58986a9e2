"""Characters that cannot stand where they are needed are spelled `_x0020_`, as in Office Open XML.

XML holds no control characters, and GraphML's schema wants name tokens as ids and as the names of
attributes. Only a file that needs escapes uses them, and it says so in an attribute of the graph.
"""

import re
from functools import cache
from xml.parsers import expat

MARK = "mwrg_escapes"

_FORBIDDEN = "[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"
_UNSURE = "[^A-Za-z0-9._:-]"
_LOOKS_ESCAPED = r"_(?=x[0-9A-F]{4})|\A_(?=x_\Z)"
_EMPTY = "_x_"


def needs_escapes(text: str) -> bool:
    return re.search(_FORBIDDEN, text) is not None


def is_token(text: str) -> bool:
    return bool(text) and all(map(_is_name_character, re.findall(_UNSURE, text)))


def escaped(text: str) -> str:
    return re.sub(f"{_FORBIDDEN}|{_LOOKS_ESCAPED}", lambda match: _escape(match[0]), text)


def token(text: str) -> str:
    def spelt(match: re.Match[str]) -> str:
        return match[0] if _is_name_character(match[0]) else _escape(match[0])

    return re.sub(_UNSURE, spelt, escaped(text)) or _EMPTY


def unescaped(text: str) -> str:
    if text == _EMPTY:
        return ""
    codes = "_x((?:000[0-9A-F]|0010)?[0-9A-F]{4})_"
    return re.sub(codes, lambda match: chr(int(match[1], 16)), text)


def _escape(character: str) -> str:
    code = ord(character)
    return f"_x{code:04X}_" if code <= 0xFFFF else f"_x{code:08X}_"


@cache
def _is_name_character(character: str) -> bool:
    """For one that `_UNSURE` matches. expat has the tables that XML Schema refers to."""
    if character.isascii() or needs_escapes(character):
        return False
    try:
        expat.ParserCreate().Parse(f"<a{character}/>", True)
    except expat.ExpatError:
        return False
    return True
