"""The Python names of release 0.1.0, wherever they are defined.

`names.txt` holds the release, one fact a line, and never changes. `added.txt` lists each name,
member and argument that came later, as `name`, `Class.member` or `function(argument)`.
"""

import ast
import dataclasses
import inspect
import re
import sys
from pathlib import Path

import pytest

import mwrg_core

HERE = Path(__file__).parent
RELEASED = (HERE / "names.txt").read_text().splitlines()
ADDED = (HERE / "added.txt").read_text().split()
MADE_BY_MWRG = {"Document"}
"""Classes whose constructor is no part of the promise."""
ASKING = ("check", "solve")
"""The `**options` of these count as the keywords that they stand for."""


def surface():
    """Each fact: a name, member or argument, then a space and what holds of it, if anything."""
    for name in mwrg_core.__all__:
        thing = getattr(mwrg_core, name)
        yield name
        if inspect.isfunction(thing):
            yield from arguments(name, thing)
        elif inspect.isclass(thing) and is_ours(thing):
            yield from class_facts(name, thing)


def is_ours(kind):
    return kind.__module__.partition(".")[0] not in sys.stdlib_module_names


def class_facts(name, kind):
    public = {getattr(mwrg_core, other): other for other in mwrg_core.__all__}
    for base in kind.__mro__[1:-1]:
        if base in public or base.__module__ == "builtins":
            yield f"{name} extends {public.get(base, base.__name__)}"
    for place, field in enumerate(getattr(kind, "_fields", ())):
        yield f"{name}.{field} item {place}"
    if name not in MADE_BY_MWRG:
        yield from arguments(name, kind)
    for member in members(kind):
        yield from member_facts(f"{name}.{member}", kind, member)
    for member in sorted(getattr(kind, "__abstractmethods__", ())):
        yield f"{name}.{member} abstract"


def members(kind):
    found = set()
    for base in filter(is_ours, kind.__mro__):
        found |= {*vars(base), *inspect.get_annotations(base)}
        found |= set(re.findall(r"self\.(\w+)(?:: .*| = )", inspect.getsource(base)))
    return sorted(member for member in found if not member.startswith("_"))


def member_facts(name, kind, member):
    stored = inspect.getattr_static(kind, member, dataclasses.MISSING)
    if isinstance(stored, (staticmethod, classmethod)):
        yield f"{name} method of the class"
        yield from arguments(name, getattr(kind, member))
    elif inspect.isfunction(stored):
        yield f"{name} method"
        yield from arguments(name, stored.__get__(kind))
    elif stored is dataclasses.MISSING or hasattr(stored, "__get__") or is_field(kind, member):
        yield f"{name} attribute"
    else:
        yield f"{name} attribute = {stored!r}"


def is_field(kind, member):
    """A field's default is recorded with the constructor."""
    return dataclasses.is_dataclass(kind) and member in {f.name for f in dataclasses.fields(kind)}


def arguments(name, function):
    for place, argument in enumerate(inspect.signature(function).parameters.values()):
        if argument.kind is argument.VAR_POSITIONAL:
            yield f"{name}(*) from position {place}"
        elif argument.kind is argument.VAR_KEYWORD:
            yield from released_options(name, function) if name in ASKING else [f"{name}(**)"]
        elif not argument.name.startswith("_"):
            how = {
                argument.POSITIONAL_ONLY: f"position {place}",
                argument.POSITIONAL_OR_KEYWORD: f"position {place} or keyword",
                argument.KEYWORD_ONLY: "keyword",
            }[argument.kind]
            yield f"{name}({argument.name}) {how}{default(function, argument)}"


def released_options(name, function):
    spelt_out = {f"{name}({x})" for x in inspect.signature(function).parameters}
    return [f for f in RELEASED if f.startswith(f"{name}(") and subject(f) not in spelt_out]


def default(function, argument):
    value = argument.default
    if value is argument.empty:
        return ""
    field = getattr(function, "__dataclass_fields__", {}).get(argument.name)
    if field and field.default_factory is not dataclasses.MISSING:
        value = field.default_factory()
    return f" = {'a function' if inspect.isroutine(value) else repr(value)}"


def subject(fact):
    return fact.partition(" ")[0]


def new_facts():
    return sorted(set(surface()) - set(RELEASED))


def test_every_released_fact_still_holds():
    """What was required may gain a default, and what was abstract a body."""
    facts = {form for fact in surface() for form in (fact, fact.partition(" = ")[0])}
    assert [f for f in RELEASED if f not in facts and not f.endswith(" abstract")] == []


def test_released_functions_gain_only_optional_arguments():
    released = set(map(subject, RELEASED))
    required = [f for f in new_facts() if re.fullmatch(r"[\w.]+\(\w+\) [^=]+", f)]
    assert [fact for fact in required if fact.partition("(")[0] in released] == []


def test_released_classes_gain_no_abstract_method():
    abstract = [fact for fact in new_facts() if fact.endswith(" abstract")]
    assert [fact for fact in abstract if fact.partition(".")[0] in RELEASED] == []


def test_what_is_new_is_listed_as_added():
    assert set(map(subject, surface())) - set(map(subject, RELEASED)) == set(ADDED)


@pytest.mark.parametrize("name", ASKING)
def test_leaving_the_keywords_out_is_giving_their_released_defaults(name):
    found = re.findall(rf"^{name}\((\w+)\) keyword = (.*)", "\n".join(RELEASED), re.MULTILINE)
    defaults = {keyword: ast.literal_eval(text) for keyword, text in found}
    game = mwrg_core.load_game(HERE.parent / "formats" / "v1" / "game.yaml")
    ask = getattr(mwrg_core, name)
    assert "registry" in defaults
    assert ask(game, **defaults).to_dict() == ask(game).to_dict()


def test_every_public_class_and_function_says_what_it_is():
    silent = []
    for line in dict.fromkeys(map(subject, surface())):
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


def test_type_checkers_see_the_same_names():
    tree = ast.parse(Path(mwrg_core.__file__).read_text())
    aliases = [node for node in ast.walk(tree) if isinstance(node, ast.alias)]
    assert {a.name for a in aliases if a.asname == a.name} == set(mwrg_core.__all__)


def test_the_short_name_gives_the_same_things():
    import mwrg

    assert dir(mwrg) == mwrg.__all__ == mwrg_core.__all__
    assert all(getattr(mwrg, name) is getattr(mwrg_core, name) for name in mwrg.__all__)
    assert not hasattr(mwrg, "forwards")
