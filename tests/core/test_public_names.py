import ast
import inspect
from pathlib import Path

import mwrg_core

PROMISED = Path(__file__).with_name("public_names.txt")


def surface():
    """Each public name, member and argument, one a line."""
    for name in mwrg_core.__all__:
        yield from described(name, getattr(mwrg_core, name))


def described(name, thing):
    yield name
    if not getattr(thing, "__module__", "").startswith("mwrg_core"):
        return
    if inspect.isfunction(thing):
        yield from (f"{name}({x})" for x in inspect.signature(thing).parameters if x != "self")
    elif inspect.isclass(thing):
        ours = [base for base in thing.__mro__ if base.__module__.startswith("mwrg_core")]
        members = {m for base in ours for m in (*vars(base), *inspect.get_annotations(base))}
        for member in sorted(m for m in members if not m.startswith("_")):
            found = getattr(thing, member, None)
            yield from described(f"{name}.{member}", found if inspect.isfunction(found) else None)


def test_the_public_surface_is_the_promised_one():
    """A line may be added to the file, and never taken out."""
    assert set(surface()) == set(PROMISED.read_text().split())


def test_type_checkers_see_the_same_names():
    tree = ast.parse(Path(mwrg_core.__file__).read_text())
    imported = {node.asname for node in ast.walk(tree) if isinstance(node, ast.alias)} - {None}
    assert imported == set(mwrg_core.__all__)


if __name__ == "__main__":
    PROMISED.write_text("\n".join(surface()) + "\n")
