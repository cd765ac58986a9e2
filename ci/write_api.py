"""Writes docs/api.md from the docstrings of the public names."""

import ast
import dataclasses
import inspect
import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import mwrg

PAGE = Path(__file__).parents[1] / "docs" / "api.md"
_FIRST = {
    "Games": "load_game Game ImplicitGame Mission generate",
    "Questions": "solve check Result reduce run",
    "Proofs": "Strategy CounterStrategy Certificate verify load_strategy load_proof load_result",
    "Using a strategy": "Controller export",
}
"""These come first, and with their arguments."""
_MEMBERS = {
    "Game": re.compile("from_|explore|to_|with_"),
    "Result": re.compile("[^_t]"),
    "Controller": re.compile("[^_]"),
}
_HEAD = """\
# Python API

These are the names of `import mwrg`, and of `mwrg_core` too. `help(name)` gives the rest of each
docstring. This page is made from them, by `make generated`.
"""


def page() -> str:
    lines, rest = [_HEAD], dict.fromkeys(mwrg.__all__)  # type: ignore[attr-defined]
    for title, names in _FIRST.items():
        lines += [f"## {title}\n"]
        for name in names.split():
            lines += _entry(name, getattr(mwrg, name))
            del rest[name]
        lines += [""]
    lines += ["## Other types, errors, and names for plugins\n"]
    lines += [f"- `{name}`: {_summary(name, getattr(mwrg, name))}" for name in rest]
    return "\n".join(lines) + "\n"


def _entry(name: str, thing: Any) -> Iterator[str]:
    yield f"- **`{name}{_arguments(thing)}`**: {_summary(name, thing)}"
    for member in filter(
        _MEMBERS.get(name, re.compile("$^")).match, getattr(thing, "__dict__", ())
    ):
        found = getattr(thing, member)
        if inspect.isfunction(found) or isinstance(found, property):
            yield f"  - `{member}{_arguments(found)}`: {_summary(member, found)}"
    if name in ("Result", "Strategy"):
        shown = [f"`{x.name}`" for x in dataclasses.fields(thing) if not x.name.startswith("_")]
        yield f"  - Fields: {', '.join(shown)}."


def _arguments(thing: Any) -> str:
    """Without the defaults. One that must be given by keyword ends in `=`."""
    if not inspect.isfunction(thing):
        return ""
    given = [x for x in inspect.signature(thing).parameters.values() if x.name != "self"]
    names = [
        "**" * (x.kind is x.VAR_KEYWORD) + x.name + "=" * (x.kind is x.KEYWORD_ONLY) for x in given
    ]
    return f"({', '.join(names)})"


def _summary(name: str, thing: Any) -> str:
    is_own = isinstance(thing, property) or getattr(thing, "__name__", "") == name
    text = (is_own and inspect.getdoc(thing)) or _said_after_assignment(name)
    return re.split(r"(?<=\.)\s", " ".join(text.split()))[0]


def _said_after_assignment(name: str) -> str:
    for file in sorted((PAGE.parents[1] / "mwrg_core").rglob("*.py")):
        body = ast.parse(file.read_text(encoding="utf-8")).body
        for statement, following in pairwise(body):
            if re.match(rf"{name}\b[^=\n(]* = ", ast.unparse(statement)):
                return str(ast.literal_eval(ast.unparse(following)))
    raise LookupError(f"{name} has no docstring")


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
