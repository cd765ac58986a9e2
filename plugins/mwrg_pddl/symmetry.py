"""Objects that can be swapped without changing the actions or the goal.

Where two of them also stand in the same facts of a state, an action on the later is as good as that
on the earlier and no better, so it is left out. States and actions stay the real ones.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

from mwrg_core import checkpoint
from mwrg_pddl.lifted import Atom, bound
from mwrg_pddl.task import Action, Task


class Twin(NamedTuple):
    """An object that can be swapped with the others of its kind. No fact or action has two such."""

    name: str
    first: int
    """The place in the list of the first of its kind. The others follow that one."""
    facts: Sequence[int]
    """Those that it stands in, in the same order for all of its kind."""


def twins_in(task: Task, fixed: Collection[str]) -> list[Twin]:
    """The objects `fixed` are not swapped."""
    names = [name for name in task.vocabulary.objects if name not in fixed]
    facts = _by_object(task.facts, names)
    kinds = _alike([names], facts)
    actions = _by_object([x.name for x in task.actions], [x for kind in kinds for x in kind])
    kinds = _alike(kinds, actions)
    twins: list[Twin] = []
    touching = _touching(task, {name for kind in kinds for name in kind})
    for first, *others in kinds:
        found = [first]
        for name in others:
            pairs = [(fact, facts[name][shape]) for shape, fact in facts[first].items()]
            swap = _Swap(task, {first: name, name: first}, pairs)
            found += [name] * swap.changes_nothing(touching[first] | touching[name])
        if len(found) > 1:
            place = len(twins)
            twins += [Twin(x, place, [facts[x][shape] for shape in facts[first]]) for x in found]
    return twins


def redundant(twins: Sequence[Twin], state: int) -> set[str]:
    """The objects that stand in the same facts as an earlier one of their kind."""
    earliest: dict[Hashable, str] = {}
    for name, first, facts in twins:
        earliest.setdefault((first, *(state >> fact & 1 for fact in facts)), name)
    return {twin.name for twin in twins}.difference(earliest.values())


def _by_object(atoms: Sequence[Atom], names: Iterable[str]) -> dict[str, dict[Atom, int]]:
    """The atoms that each object stands in, with a blank in its place, and their numbers."""
    found: dict[str, dict[Atom, int]] = {name: {} for name in names}
    for number, atom in enumerate(atoms if found else ()):
        for name in atom[1:]:
            if name in found:
                found[name][atom[:1] + bound(atom[1:], {name: ""})] = number
    return found


def _alike(kinds: list[list[str]], shapes: Mapping[str, Iterable[Atom]]) -> list[list[str]]:
    parts: dict[Hashable, list[str]] = defaultdict(list)
    for place, kind in enumerate(kinds):
        for name in kind:
            parts[place, frozenset(shapes[name])].append(name)
    return [part for part in parts.values() if len(part) > 1 and shapes[part[0]]]


def _touching(task: Task, names: set[str]) -> dict[str, set[int]]:
    """The actions that have each object as an argument, or read or write one of its facts."""
    found: dict[str, set[int]] = defaultdict(set)
    for number, action in enumerate(task.actions if names else ()):
        checkpoint()
        written = {
            x >> 1 for outcome in action.outcomes for change in outcome for x in change.literals
        }
        facts = map(task.facts.__getitem__, written | task.read_by(action))
        for name in names & {name for atom in (action.name, *facts) for name in atom[1:]}:
            found[name].add(number)
    return found


class _Swap:
    def __init__(self, task: Task, names: dict[str, str], facts: Iterable[tuple[int, int]]) -> None:
        self._task, self._names = task, names
        self._forms: dict[int, Hashable] = {
            2 * fact + sign: 2 * image + sign
            for pair in facts
            for fact, image in (pair, pair[::-1])
            for sign in (0, 1)
        }

    def changes_nothing(self, numbers: Iterable[int]) -> bool:
        """Of the goal, and of the set of these actions."""
        task, same = self._task, _Swap(self._task, {}, ())
        if self._claims(task.goal) != same._claims(task.goal):
            return False
        actions = list(map(task.actions.__getitem__, numbers))
        before = set(map(same._action, actions))
        return all(self._action(action) in before for action in actions)

    def _action(self, action: Action) -> Hashable:
        checkpoint()
        form = self._claims
        outcomes = [
            frozenset([(form(test), form(literals), cost) for test, literals, cost in outcome])
            for outcome in action.outcomes
        ]
        return (
            action.name[0],
            bound(action.name[1:], self._names),
            form(action.precondition),
            *outcomes,
        )

    def _claims(self, claims: Sequence[int]) -> Hashable:
        task, forms = self._task, self._forms
        for claim in claims if task.disjunctions else ():
            if (place := claim - 2 * len(task.facts)) >= 0 and claim not in forms:
                forms[claim] = frozenset(map(self._claims, task.disjunctions[place]))
        return frozenset(map(forms.get, claims, claims))
