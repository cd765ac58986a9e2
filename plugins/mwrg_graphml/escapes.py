"""Characters that XML cannot hold in any form are spelled `_x0001_`, as in Office Open XML.

Only a file that needs this uses it, and it says so in an attribute of the graph.
"""

import re

MARK = "mwrg_escapes"

_FORBIDDEN = "[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]"


def needs_escapes(text: str) -> bool:
    return re.search(_FORBIDDEN, text) is not None


def escaped(text: str) -> str:
    return re.sub(f"{_FORBIDDEN}|_(?=x[0-9A-F]{{4}})", lambda m: f"_x{ord(m[0]):04X}_", text)


def unescaped(text: str) -> str:
    return re.sub("_x([0-9A-F]{4})_", lambda match: chr(int(match[1], 16)), text)
