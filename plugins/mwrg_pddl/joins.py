"""Finding the values of variables under which some atoms are all known."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import repeat
from operator import itemgetter
from typing import NamedTuple

from mwrg_core import checkpoint
from mwrg_pddl.lifted import Atom, Variables

Row = tuple[str, ...]
"""The names that a rule mentions, and then the values of its variables as they are bound."""


def picker(places: Sequence[int]) -> Callable[[Row], Row]:
    if len(places) > 1:
        return itemgetter(*places)
    return itemgetter(slice(places[0], places[0] + 1) if places else slice(0))


class Pattern(NamedTuple):
    """An atom of which some terms are known."""

    predicate: str
    known: tuple[int, ...]
    new: tuple[tuple[int, frozenset[str]], ...]
    """The first place of each other variable, and its objects."""
    repeated: tuple[tuple[int, int], ...]
    """Places that hold one and the same new variable."""


class Index(dict[Row, list[Row]]):
    """For the known terms of a pattern, the values of its new variables."""

    def __init__(self, pattern: Pattern) -> None:
        self._pattern, self.count = pattern, 0
        self._key, self._values = picker(pattern.known), picker([i for i, _ in pattern.new])

    def add(self, atoms: Sequence[Atom]) -> Index:
        self.count += len(atoms)
        for place, objects in self._pattern.new:
            atoms = [atom for atom in atoms if atom[place] in objects]
        for one, other in self._pattern.repeated:
            atoms = [atom for atom in atoms if atom[one] == atom[other]]
        for atom in atoms:
            self.setdefault(self._key(atom), []).append(self._values(atom))
        return self


class Plan:
    """An order in which to match a rule's atoms: next is one that shares a variable with those
    before, and adds the fewest."""

    def __init__(self, names: Row, variables: Variables, body: Sequence[Atom], first: int) -> None:
        self.start = names
        self._places = {name: place for place, name in enumerate(names)}
        self.steps: list[tuple[Pattern, Callable[[Row], Row]]] = []
        rest = list(body)

        def breadth(atom: Atom) -> tuple[bool, int]:
            new = len(set(atom) - self._places.keys())
            return new == len(variables.keys() & atom), new

        while rest:
            checkpoint()
            self._add(
                rest.pop(rest.index(min(rest, key=breadth)) if self.steps else first), variables
            )
        self.free = [objects for name, objects in variables.items() if name not in self._places]
        for name in variables:
            self._places.setdefault(name, len(self._places))

    def _add(self, atom: Atom, variables: Variables) -> None:
        known = tuple(i for i, term in enumerate(atom) if term in self._places)
        others = [(atom.index(term), i) for i, term in enumerate(atom) if i not in known]
        new = tuple((i, variables[atom[i]]) for first, i in others if first == i)
        pattern = Pattern(atom[0], known, new, tuple((a, b) for a, b in others if a != b))
        self.steps.append((pattern, self.picker([atom[i] for i in known])))
        for place, _ in new:
            self._places[atom[place]] = len(self._places)

    def picker(self, terms: Sequence[str]) -> Callable[[Row], Row]:
        return picker([self._places[term] for term in terms])


class Database:
    def __init__(self) -> None:
        self.atoms: dict[str, list[Atom]] = defaultdict(list)
        """By predicate. The lists only grow."""
        self._indexes: dict[Pattern, Index] = {}

    def rows(self, plan: Plan, since: int, admit: Callable[[int], None]) -> list[Row]:
        """The first atom matches only those from `since` on. `admit` sees each size beforehand."""
        rows = [plan.start]
        for number, (pattern, key) in enumerate(plan.steps):
            if since and not number:
                index = Index(pattern).add(self.atoms[pattern.predicate][since:])
            else:
                index = self._index(pattern)
            matches = list(map(index.get, map(key, rows), repeat([])))
            admit(sum(map(len, matches)))
            rows = [row + more for row, found in zip(rows, matches, strict=True) for more in found]
            if not rows:
                return []
        size = len(rows)
        for objects in plan.free:
            size *= len(objects)
        admit(size)
        for objects in plan.free if size else ():
            rows = [(*row, name) for row in rows for name in objects]
        return rows if size else []

    def _index(self, pattern: Pattern) -> Index:
        if pattern not in self._indexes:
            self._indexes[pattern] = Index(pattern)
        index = self._indexes[pattern]
        return index.add(self.atoms[pattern.predicate][index.count :])
