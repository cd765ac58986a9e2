"""The order of the variables in a state's name. Stored proofs hold such names, so it is fixed."""

import re
from collections.abc import Sequence


def in_name_order(names: Sequence[str], text: str) -> list[int]:
    """By where each is declared as `name : type`, or else first stands; then those not there."""
    wanted = set(names)
    first: dict[str, int] = {}
    declared: dict[str, int] = {}
    for match in re.finditer(r"(\w+)(?=(\s*:\s*(?:\[|bool|int))?)", text):
        if match[1] in wanted:
            (declared if match[2] else first).setdefault(match[1], match.start())
    for name in wanted:
        if not re.fullmatch(r"\w+", name) and (found := re.search(rf"\b{re.escape(name)}\b", text)):
            first[name] = found.start()
    first |= declared
    return sorted(range(len(names)), key=lambda place: (first.get(names[place], -1), names[place]))
