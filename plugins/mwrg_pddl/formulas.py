"""Reading conditions and effects."""

import logging
import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from mwrg_core import InputError, parse_number
from mwrg_core.base.errors import did_you_mean, unknown
from mwrg_core.model.vectors import counted
from mwrg_pddl.lifted import (
    TRUE,
    Amount,
    Arithmetic,
    Atom,
    Block,
    Effect,
    Formula,
    Increase,
    Junction,
    Literal,
    Lookup,
    OneOf,
    Variables,
    Vocabulary,
)
from mwrg_pddl.syntax import Group, shown

NUMERAL = re.compile(r"[+-]?\.?[0-9][0-9.]*(e[+-]?[0-9]+)?")
REFUSED = {
    **dict.fromkeys(("<", "<=", ">", ">="), "numeric conditions"),
    **dict.fromkeys(
        ("assign", "decrease", "scale-up", "scale-down"), "numeric effects other than increase"
    ),
    "probabilistic": "probabilistic effects",
    "preference": "preferences",
    "unknown": "unknown facts",
}
"""Features, by the word that starts them where no predicate has that name."""

Scope = Mapping[str, str]
"""The name that each variable goes by, which differs where an action has used that name before."""


def typed_list(group: Group, parts: Sequence[Group | str]) -> Iterator[tuple[Group | str, Atom]]:
    """Each entry of `a b - t c - (either u v) d`, with its types."""
    waiting: list[Group | str] = []
    rest = iter(parts)
    for part in rest:
        if isinstance(part, Group) or not part.startswith("-"):
            waiting.append(part)
            continue
        kind = part[1:] or next(rest, None)
        if kind is None:
            raise group.error(f"a type is needed after the last - of {shown(group)}")
        kinds = kind[1:] if isinstance(kind, Group) and kind.head == "either" else [kind]
        types = tuple(group.name(x, "a type") for x in kinds)
        yield from ((entry, types) for entry in waiting)
        waiting.clear()
    yield from ((entry, ("object",)) for entry in waiting)


def number_in(group: Group, word: str) -> Fraction:
    try:
        size = Fraction(parse_number(word.removeprefix("-")))
    except InputError as error:
        raise group.error(error.cause) from None
    return -size if word.startswith("-") else size


class Formulas:
    """Reads the formulas of one problem, and notes what their effects touch."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._taken: dict[str, int] = {}
        self.is_in_domain = True
        self.changed: set[str] = set()
        self.increased: set[str] = set()
        self.looked_up: dict[str, Group] = {}

    def parameters(self, group: Group) -> tuple[Variables, Scope]:
        self._taken.clear()
        return self._declared(group, {})

    def _declared(self, group: Group, outer: Scope) -> tuple[Variables, Scope]:
        members = self._vocabulary.members
        variables, scope = {}, {}
        for word, types in typed_list(group, group):
            if not isinstance(word, str) or word[0] != "?" or word == "?":
                raise group.error(f"{shown(word)} stands where a variable such as ?x is needed")
            if word in scope:
                raise group.error(f"two variables are named {shown(word)}")
            for kind in types:
                if kind not in members:
                    raise group.error(unknown("type", kind, members))
            uses = self._taken[word] = self._taken.get(word, 0) + 1
            scope[word] = word if uses == 1 else f"{word} {uses}"
            variables[scope[word]] = (
                members[types[0]]
                if len(types) == 1
                else frozenset().union(*map(members.__getitem__, types))
            )
        return variables, {**outer, **scope}

    def condition(self, group: Group, scope: Scope, is_positive: bool = True) -> Formula:
        head = group.head

        def read(part: Group | str, sign: bool = is_positive, inner: Scope = scope) -> Formula:
            return self.condition(group.group(part, "a condition"), inner, sign)

        if not group or head in ("and", "or"):
            return Junction((head != "or") == is_positive, [read(x) for x in group[1:]])
        if head == "not":
            return read(group.operands(1)[0], not is_positive)
        if head == "imply":
            premise, conclusion = group.operands(2)
            return Junction(not is_positive, [read(premise, not is_positive), read(conclusion)])
        if head in ("forall", "exists"):
            listed, body = group.operands(2)
            variables, inner = self._declared(group.group(listed, "a list of variables"), scope)
            return Junction((head == "forall") == is_positive, [read(body, inner=inner)], variables)
        if head == "=":
            if any(isinstance(x, Group) or self._is_number(x) for x in group.operands(2)):
                raise group.refusal("numeric conditions")
            return Literal(("=", *self._terms(group, scope)), is_positive)
        return Literal(self.atom(group, scope), is_positive)

    def effect(self, group: Group, scope: Scope) -> Effect:
        head = group.head

        def read(part: Group | str, inner: Scope = scope) -> Effect:
            return self.effect(group.group(part, "an effect"), inner)

        if not group or head == "and":
            return Block([read(x) for x in group[1:]])
        if head == "oneof":
            if len(group) == 1:
                raise group.error("oneof needs at least one branch")
            return OneOf([read(x) for x in group[1:]])
        if head == "when":
            test, body = group.operands(2)
            return Block([read(body)], {}, self.condition(group.group(test, "a condition"), scope))
        if head == "forall":
            listed, body = group.operands(2)
            variables, inner = self._declared(group.group(listed, "a list of variables"), scope)
            return Block([read(body, inner)], variables, TRUE)
        if head == "increase" and not self._is_fact(group):
            function, amount = group.operands(2)
            term = self.term(group, function, scope)
            self.increased.add(term[0])
            return Increase(term, self._amount(group, amount, scope), group)
        fact = group.group(group.operands(1)[0], "a fact") if head == "not" else group
        atom = self.atom(fact, scope)
        self.changed.add(atom[0])
        return Literal(atom, head != "not")

    def atom(self, group: Group, scope: Scope) -> Atom:
        if not self._is_fact(group):
            if group.head in REFUSED:
                raise group.refusal(REFUSED[group.head])
            if group.head in (
                "and",
                "or",
                "not",
                "oneof",
                "when",
                "forall",
                "exists",
                "imply",
                "=",
            ):
                raise group.error(f"{group.head} cannot stand here: {shown(group)}")
        return self._applied(group, scope, "predicate", self._vocabulary.predicates)

    def term(self, around: Group, part: Group | str, scope: Scope) -> Atom:
        functions = self._vocabulary.functions
        if isinstance(part, str) and functions.get(part) == 0:
            return (part,)
        return self._applied(around.group(part, "a function"), scope, "function", functions)

    def _is_fact(self, group: Group) -> bool:
        return group.head in self._vocabulary.predicates and Group not in map(type, group)

    def _is_number(self, word: str) -> bool:
        is_numeric = word in self._vocabulary.functions or bool(NUMERAL.fullmatch(word))
        return is_numeric and word not in self._vocabulary.objects

    def _applied(self, group: Group, scope: Scope, kind: str, arities: Mapping[str, int]) -> Atom:
        name = group.head
        if name not in arities:
            cause = f"{shown(group)} does not start with the name of a {kind}"
            raise group.error(unknown(kind, shown(name), arities) if name else cause)
        if len(group) != arities[name] + 1:
            wanted = counted(arities[name], "argument")
            raise group.error(f"{name} takes {wanted}, not {len(group) - 1}: {shown(group)}")
        return (name, *self._terms(group, scope))

    def _terms(self, group: Group, scope: Scope) -> Iterator[str]:
        objects = self._vocabulary.objects
        for part in group[1:]:
            if isinstance(part, Group):
                raise group.error(f"{shown(part)} stands where an object or a variable is needed")
            if part not in scope and part not in objects and not self._adopts(group, part):
                kind, known = ("variable", scope) if part[0] == "?" else ("object", objects)
                raise group.error(unknown(kind, shown(part), known))
            yield scope.get(part, part)

    def _adopts(self, group: Group, word: str) -> bool:
        """Some published domains leave a constant undeclared. It has no type."""
        objects = self._vocabulary.objects
        if not self.is_in_domain or word[0] == "?" or did_you_mean(word, objects, only_typos=True):
            return False
        objects[group.name(word, "an object")] = len(objects)
        notice = "%s:%d: %s is not declared, and is read as a constant of no type"
        logging.getLogger("mwrg").warning(notice, group.file, group.line, shown(word))
        return True

    def _amount(self, around: Group, part: Group | str, scope: Scope) -> Amount:
        if isinstance(part, str) and NUMERAL.fullmatch(part):
            return number_in(around, part)
        if isinstance(part, Group) and part.head in ("+", "-", "*", "/"):
            if len(part) < 3 - (part.head == "-") or (part.head in "-/" and len(part) > 3):
                part.operands(2)
            return Arithmetic(part.head, [self._amount(part, x, scope) for x in part[1:]])
        term = self.term(around, part, scope)
        self.looked_up.setdefault(term[0], around)
        return Lookup(term)
