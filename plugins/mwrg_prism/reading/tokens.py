"""A file as tokens, with the place of each."""

from __future__ import annotations

import re
from typing import NamedTuple

from mwrg_core import InputError, Source
from mwrg_core.base.errors import did_you_mean
from mwrg_engine.commands.model import error_at

END = ""
MODEL_TYPES = {
    **dict.fromkeys(("mdp", "nondeterministic", "lts"), "mdp"),
    **dict.fromkeys(("dtmc", "probabilistic"), "dtmc"),
    **dict.fromkeys(("smg", "stpg"), "smg"),
}
OTHER_TYPES = ("ctmc", "stochastic", "ctmdp", "csg", "ma", "pomdp", "popta", "pta", "tptg")
_KEYWORDS = frozenset(
    [
        "bool",
        "const",
        "double",
        "endinit",
        "endmodule",
        "endplayer",
        "endrewards",
        "false",
        "formula",
        "global",
        "init",
        "int",
        "label",
        "module",
        "player",
        "rewards",
        "true",
    ]
)
_TOKEN = re.compile(
    r"""(?://[^\r\n]*)|(
        [A-Za-z_]\w* | "[^"\r\n]*"
        | (?: \d+ (?:\.(?!\.)\d*)? | \.\d+ ) (?:[eE][-+]?\d+)?
        | <=> | -> | => | <= | >= | != | \.\. | << | >> | [^\s\xa0]
    )""",
    re.VERBOSE | re.ASCII,
)


class Token(NamedTuple):
    text: str
    source: Source
    position: int

    def error(self, cause: str) -> InputError:
        return error_at(self.source, self.position, cause)

    @property
    def is_name(self) -> bool:
        return self.text.isascii() and self.text.isidentifier() and self.text not in _KEYWORDS

    @property
    def is_quoted(self) -> bool:
        return len(self.text) > 1 and self.text[0] == '"'


class Tokens:
    def __init__(self, source: Source) -> None:
        matches = _TOKEN.finditer(source.text)
        self.all = [Token(match[1], source, match.start()) for match in matches if match[1]]
        self.all.append(Token(END, source, len(source.text.rstrip())))
        self.move_to(0)

    def move_to(self, place: int) -> None:
        self.place = min(place, len(self.all) - 1)
        self.next = self.all[self.place]

    def ahead(self, count: int) -> str:
        return self.all[min(self.place + count, len(self.all) - 1)].text

    def take(self) -> Token:
        token = self.next
        if token.text:
            self.place += 1
            self.next = self.all[self.place]
        return token

    def accept(self, text: str) -> bool:
        return self.next.text == text and bool(self.take())

    def expect(self, text: str) -> Token:
        if self.next.text != text:
            raise self.unexpected(f'"{text}"', text)
        return self.take()

    def name(self, what: str) -> Token:
        if not self.next.is_name:
            raise self.unexpected(what)
        return self.take()

    def title(self, what: str) -> Token:
        """A name in double quotes, without them."""
        if not self.next.is_quoted:
            return self.name(what)
        token = self.take()
        if not re.fullmatch(r'"\w+"', token.text, re.ASCII):
            raise token.error(
                f"{what} is made of letters, digits and _, and {token.text[:40]} is not"
            )
        return token._replace(text=token.text[1:-1])

    def unexpected(self, wanted: str, *keywords: str) -> InputError:
        text = self.next.text[:40]
        found = f'found "{text}"' if text else "the file ends"
        if not text.isascii() or not text.isprintable():
            found = (
                f"found the character U+{ord(text[0]):04X}" if len(text) == 1 else f"found {text!a}"
            )
        hint = did_you_mean(text, keywords, only_typos=True) if self.next.is_name else ""
        return self.next.error(f"expected {wanted}, but {found}{'.' * bool(hint)}{hint}")
