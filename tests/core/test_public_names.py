import ast
import dataclasses
import inspect
import re
from pathlib import Path

import mwrg_core
from mwrg_core.api.solve import SolveOptions

PROMISED = Path(__file__).with_name("public_names.txt")
MADE_BY_MWRG = {"Document"}
"""Classes whose constructor is no part of the promise."""


def surface():
    """Each public name, member and argument, one a line."""
    for name in mwrg_core.__all__:
        yield from described(name, getattr(mwrg_core, name))
    yield from (f"{name}({x})" for name in ("check", "solve") for x in SolveOptions.__annotations__)


def described(name, thing):
    yield name
    if not getattr(thing, "__module__", "").startswith("mwrg_core"):
        return
    if inspect.isfunction(thing):
        yield from arguments(name, thing)
    elif inspect.isclass(thing):
        ours = [base for base in thing.__mro__ if base.__module__.startswith("mwrg_core")]
        members = {m for base in ours for m in (*vars(base), *inspect.get_annotations(base))}
        for base in ours:
            if name not in MADE_BY_MWRG and (made := written_constructor(base)):
                yield from arguments(name, made)
            members |= set(re.findall(r"self\.(\w+)(?:: .*| = )", inspect.getsource(base)))
        for member in sorted(m for m in members if not m.startswith("_")):
            found = getattr(thing, member, None)
            yield from described(f"{name}.{member}", found if inspect.isfunction(found) else None)


def arguments(name, function):
    return [f"{name}({x})" for x in inspect.signature(function).parameters if x != "self"]


def written_constructor(kind):
    return None if dataclasses.is_dataclass(kind) else vars(kind).get("__init__")


def test_every_public_class_and_function_says_what_it_is():
    silent = []
    for line in surface():
        if "(" in line:
            continue
        name, _, member = line.partition(".")
        thing = getattr(mwrg_core, name)
        if member:
            thing = getattr(thing, member, None)
            is_method = inspect.isfunction(thing) or isinstance(thing, property)
            text = inspect.getdoc(thing) if is_method else "a field"
        else:  # A dataclass without a docstring is given its signature as one.
            text = (thing.__doc__ or "").partition(f"{name}(*")[0]
        if not text:
            silent.append(line)
    assert silent == []


def test_the_public_surface_is_the_promised_one():
    """A line may be added to the file, and never taken out."""
    assert set(surface()) == set(PROMISED.read_text().split())


def test_type_checkers_see_the_same_names():
    tree = ast.parse(Path(mwrg_core.__file__).read_text())
    imported = {node.asname for node in ast.walk(tree) if isinstance(node, ast.alias)} - {None}
    assert imported == set(mwrg_core.__all__)


if __name__ == "__main__":
    PROMISED.write_text("\n".join(dict.fromkeys(surface())) + "\n")
