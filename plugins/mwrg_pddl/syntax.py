"""PDDL's brackets: text to nested lists that know their place."""

from __future__ import annotations

import re
from unicodedata import normalize

from mwrg_core import InputError, Source, checkpoint

MAX_DEPTH = 100
_TOKEN = re.compile(r"[()]|\??[^\s()?]+|\?")
_NAME = re.compile(r"\w[\w.-]*")


class Group(list["Group | str"]):
    """What stands between two brackets. Words are in lower case."""

    __slots__ = ("file", "line")
    file: str
    line: int

    @property
    def head(self) -> str:
        """The first word, or nothing."""
        return self[0] if self and isinstance(self[0], str) else ""

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.file, self.line)

    def refusal(self, feature: str) -> InputError:
        return self.error(f"{feature} are not supported: {shown(self)}")

    def group(self, part: Group | str, wanted: str) -> Group:
        if isinstance(part, str):
            raise self.error(f"{shown(part)} stands where {wanted} is needed, in brackets")
        return part

    def name(self, part: Group | str, wanted: str) -> str:
        if not isinstance(part, str) or not _NAME.fullmatch(part):
            raise self.error(f"{shown(part)} stands where {wanted} is needed")
        return part

    def operands(self, count: int) -> list[Group | str]:
        if len(self) != count + 1:
            parts = f"{count} part{'s' * (count != 1)}"
            raise self.error(f"{self.head} takes {parts}, not {len(self) - 1}: {shown(self)}")
        return self[1:]


def shown(part: Group | str) -> str:
    if isinstance(part, str):
        return part if len(part) <= 60 else f"{part[:60]}..."
    words = [shown(x) if isinstance(x, str) else f"({shown(x.head)} ...)" for x in part[:4]]
    return f"({' '.join(words)}{' ...' * (len(part) > 4)})"


def folded(text: str) -> str:
    return normalize("NFC", text.lower())


def groups_in(source: Source) -> list[Group]:
    stack = [current := Group()]
    current.file = source.name
    for number, line in enumerate(re.split(r"\r\n?|\n", folded(source.text)), 1):
        checkpoint()
        for token in _TOKEN.findall(line.partition(";")[0]):
            if token == "(":
                if len(stack) > MAX_DEPTH:
                    cause = f"brackets are nested more than {MAX_DEPTH} deep, which is the limit"
                    raise source.error(cause, number)
                current.append(current := Group())
                current.file, current.line = source.name, number
                stack.append(current)
            elif len(stack) == 1:
                raise source.error(_outside(token, current), number)
            elif token == ")":
                stack.pop()
                current = stack[-1]
            else:
                current.append(token)
    if len(stack) > 1:
        # The section that has swallowed the next one is nearer to the mistake than `define` is.
        suspects = [x for x in stack[1][2:] if isinstance(x, Group) and _holds_a_section(x)]
        unclosed = suspects[0] if suspects else current
        raise unclosed.error(f"a bracket is not closed: {shown(unclosed)}")
    return [group for group in current if isinstance(group, Group)]


def _outside(token: str, top: Group) -> str:
    if token == ")":
        return "this bracket closes nothing"
    hint = "A bracket too many was closed before it" if top else "A comment starts with ;"
    return f"{shown(token)} stands outside (define ...). {hint}"


def _holds_a_section(group: Group) -> bool:
    return any(isinstance(x, Group) and (x.head[:1] == ":" or _holds_a_section(x)) for x in group)
