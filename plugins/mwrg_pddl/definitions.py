"""Reading a domain and a problem: their sections, and what they declare."""

import logging
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction

from mwrg_core import Source, checkpoint
from mwrg_core.base.errors import did_you_mean, unknown
from mwrg_pddl.formulas import NUMERAL, Formulas, number_in, typed_list
from mwrg_pddl.lifted import TRUE, Atom, Block, Problem, Schema, Vocabulary, written
from mwrg_pddl.syntax import Group, groups_in, shown

_SECTIONS = {
    "domain": (":requirements", ":types", ":constants", ":predicates", ":functions", ":action"),
    "problem": (":domain", ":requirements", ":objects", ":init", ":goal", ":metric", ":length"),
}
_KEYS = (":parameters", ":precondition", ":effect")
_REFUSED = {
    ":durative-action": "durative actions",
    ":derived": "derived predicates",
    ":axiom": "derived predicates",
    ":constraints": "trajectory constraints",
    ":process": "processes",
    ":event": "events",
    ":goal-reward": "goal rewards",
    **dict.fromkeys((":observe", ":observation", ":sensor"), "observations"),
    **dict.fromkeys((":task", ":method", ":htn"), "task networks"),
}

Sections = dict[str, list[Group]]


def problem_in(sources: Sequence[Source]) -> Problem:
    """The files hold one domain and one problem between them."""
    definitions = _definitions(sources)
    sections: Sections = defaultdict(list)
    for kind, (_, definition) in definitions.items():
        for part in definition[2:]:
            section = definition.group(part, "a section")
            _check_key(section, section.head, _SECTIONS[kind], f"section of a {kind}")
            sections[section.head].append(section)
    name, place = definitions["problem"]
    for section in sections[":domain"]:
        if (wanted := section.operands(1)[0]) != (given := definitions["domain"][0]):
            notice = "%s:%d: the problem is for the domain %s, and is read with %s"
            logging.getLogger("mwrg").warning(
                notice, place.file, section.line, shown(wanted), given
            )
    vocabulary = _vocabulary(sections)
    formulas = Formulas(vocabulary)
    schemas = [_schema(section, formulas) for section in sections[":action"]]
    formulas.is_in_domain = False
    for function, group in formulas.looked_up.items():
        if function in formulas.increased:
            raise group.refusal("costs that depend on a function that changes")
    for section in sections[":metric"]:
        if section.operands(2)[0] != "minimize":
            raise section.refusal("metrics other than minimize")
    if len(goals := sections[":goal"]) != 1:
        raise (goals[-1] if goals else place).error(f"a problem has one :goal, not {len(goals)}")
    goal = formulas.condition(goals[0].group(goals[0].operands(1)[0], "a condition"), {})
    touched = frozenset(formulas.changed), frozenset(formulas.increased)
    initial, values = _initial(sections[":init"], formulas, vocabulary)
    return Problem(name, vocabulary, schemas, *touched, initial, values, goal, place)


def _definitions(sources: Sequence[Source]) -> dict[str, tuple[str, Group]]:
    found: dict[str, tuple[str, Group]] = {}
    for source in sources:
        groups = [group for group in groups_in(source) if group.head != "in-package"]
        if not groups:
            raise source.error("the file holds no (define ...)")
        for group in groups:
            title = group[1] if group.head == "define" and len(group) > 1 else ""
            if isinstance(title, str) or title.head not in _SECTIONS:
                hint = ". A bracket too many was closed before it" * group.head.startswith(":")
                wanted = "(define (domain ...) ...) or (define (problem ...) ...)"
                raise group.error(f"{shown(group)} stands where {wanted} is needed{hint}")
            if title.head in found:
                raise group.error(f"this is a second {title.head}: give one domain and one problem")
            name = title.operands(1)[0]
            found[title.head] = name if isinstance(name, str) else title.name(name, "a name"), group
    for kind in _SECTIONS:
        if kind not in found:
            raise sources[0].error(f"the {kind} is missing: give both domain.pddl and problem.pddl")
    return {kind: found[kind] for kind in _SECTIONS}


def _check_key(group: Group, key: str, known: Collection[str], what: str) -> None:
    if key in _REFUSED:
        raise group.refusal(_REFUSED[key])
    if key not in known:
        raise group.error(f"{shown(key or group)} is no {what}.{did_you_mean(key, known)}")


def _vocabulary(sections: Sections) -> Vocabulary:
    parents: dict[str, set[str]] = {"object": set()}
    for _, name, types in _typed_names(sections[":types"], "a type"):
        for kind in (name, *types):
            parents.setdefault(kind, {"object"})
        parents[name].update(types if name != "object" else ())
    objects: dict[str, int] = {}
    members: dict[str, set[str]] = {kind: set() for kind in parents}
    listed = _typed_names(sections[":constants"] + sections[":objects"], "an object")
    for section, name, types in listed:
        objects.setdefault(name, len(objects))
        kinds = list(types)
        for kind in kinds:
            if kind not in members:
                raise section.error(unknown("type", kind, members))
            if name not in members[kind]:
                members[kind].add(name)
                kinds += parents[kind]
    predicates: dict[str, int] = {}
    functions: dict[str, int] = {}
    for section in sections[":predicates"]:
        for part in section[1:]:
            _declare(section.group(part, "a predicate"), predicates)
    for section in sections[":functions"]:
        for part, types in typed_list(section, section[1:]):
            function = section.group(part, "a function")
            if types[:1] not in (("number",), ("object",), ("int",), ("integer",), ("float",)):
                raise function.refusal("functions whose values are objects")
            _declare(function, functions)
    functions.setdefault("total-cost", 0)
    return Vocabulary(predicates, functions, objects, {k: frozenset(x) for k, x in members.items()})


def _typed_names(sections: Sequence[Group], wanted: str) -> Iterator[tuple[Group, str, Atom]]:
    for section in sections:
        for part, types in typed_list(section, section[1:]):
            checkpoint()
            yield section, section.name(part, wanted), types


def _declare(group: Group, arities: dict[str, int]) -> None:
    name = group.name(group[0] if group else group, "a name")
    arity = sum(1 for _ in typed_list(group, group[1:]))
    if arities.setdefault(name, arity) != arity:
        raise group.error(f"{name} is declared twice, with {arities[name]} and {arity} arguments")


def _schema(section: Group, formulas: Formulas) -> Schema:
    checkpoint()
    name = section.name(section[1] if len(section) > 1 else section, "the action's name")
    parts: dict[str, Group] = {}
    for place in range(2, len(section), 2):
        key = shown(section[place])
        _check_key(section, key, _KEYS, "part of an action")
        if key in parts or place + 1 == len(section):
            raise section.error(f"{name} needs one value for {key}")
        parts[key] = section.group(section[place + 1], f"the value of {key}")
    parameters, scope = formulas.parameters(parts.get(":parameters", Group()))
    test, effect = parts.get(":precondition"), parts.get(":effect")
    precondition = formulas.condition(test, scope) if test else TRUE
    change = formulas.effect(effect, scope) if effect else Block(())
    return Schema(name, parameters, precondition, change, section)


def _initial(
    sections: Sequence[Group], formulas: Formulas, vocabulary: Vocabulary
) -> tuple[frozenset[Atom], dict[Atom, Fraction]]:
    facts: dict[Atom, bool] = {}
    values: dict[Atom, Fraction] = {}
    entries = [section.group(part, "a fact") for section in sections for part in section[1:]]
    for entry in entries:
        checkpoint()
        head = entry.head
        if head == "and" or not entry:
            entries += [entry.group(part, "a fact") for part in entry[1:]]
        elif head == "=":
            function, word = entry.operands(2)
            term = formulas.term(entry, function, {})
            if isinstance(word, str) and word in vocabulary.objects and not NUMERAL.fullmatch(word):
                raise entry.refusal("functions whose values are objects")
            value = number_in(entry, word if isinstance(word, str) else shown(word))
            if values.setdefault(term, value) != value:
                raise entry.error(f"{written(term)} is given two values")
        elif head in ("oneof", "or", "unknown") and Group in map(type, entry):
            raise entry.refusal("uncertain initial states")
        elif head == "at" and isinstance(entry[-1], Group):
            raise entry.refusal("timed initial literals")
        else:
            fact = entry.group(entry.operands(1)[0], "a fact") if head == "not" else entry
            atom = formulas.atom(fact, {})
            if facts.setdefault(atom, head != "not") != (head != "not"):
                raise entry.error(f"{written(atom)} is given as both true and false")
    return frozenset(atom for atom, is_true in facts.items() if is_true), values
