"""From an LTLf formula to the least automaton that notices the first moment when it holds.

A stage is what the rest of the trace still owes: alternatives, each a set of formulas that must
hold at the next vertex. Only stages that some sequence of the given letters reaches are made.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, reduce
from typing import NamedTuple

from mwrg_core import LimitError, checkpoint
from mwrg_missions.syntax import Node, Phrase

LOST, WON = 0, 1
MAX_STAGES = 10_000
MAX_WORK = 2_000_000

Letter = Sequence[int]
"""Whether each atom holds."""
Duty = tuple["Formula", bool]
"""A formula for the next vertex, and whether there must be one."""
Alternatives = frozenset[frozenset[Duty]]

_NOTHING: Alternatives = frozenset([frozenset()])
_IMPOSSIBLE: Alternatives = frozenset()
_DUALS = {"&": "|", "|": "&", "X": "N", "F": "G", "G": "F", "U": "R"}


@dataclass(frozen=True, eq=False)
class Formula:
    """With negation only on atoms. N is the next vertex if there is one, and R is release."""

    kind: str
    parts: tuple[Formula, ...]
    text: str
    atom: int = 0


class Automaton(NamedTuple):
    start: int
    moves: list[list[int]]
    """The next stage, by stage and letter. `LOST` and `WON` are never left."""
    remaining: list[str]
    """What each stage still owes, as a formula."""


class Goal:
    """A formula, whose `atoms` are its largest parts that speak of one vertex."""

    def __init__(self, phrase: Phrase, node: Node) -> None:
        self.atoms: dict[Node, int] = {}
        self._phrase = phrase
        self._normal = cache(self._in_normal_form)
        self._now = cache(self._unfolded)
        self._root = self._normal(node, False)
        self._work = 0

    def _in_normal_form(self, node: Node, is_negated: bool) -> Formula:
        text = self._phrase.of(node)
        text = f"({text})" if len(node.parts) > 1 else text
        text = f"!{text}" if is_negated else text
        if not node.is_temporal:
            number = self.atoms.setdefault(node, len(self.atoms))
            return Formula("not" if is_negated else "atom", (), text, number)
        if node.kind == "!":
            return self._normal(node.parts[0], not is_negated)
        if node.kind == "<->":
            left, right = node.parts
            pairs = (
                (self._normal(left, x), self._normal(right, x != is_negated)) for x in (False, True)
            )
            return Formula("|", tuple(Formula("&", pair, "") for pair in pairs), text)
        kind = "|" if node.kind == "->" else node.kind
        signs = [is_negated != (node.kind == "->"), *[is_negated] * (len(node.parts) - 1)]
        parts = tuple(map(self._normal, node.parts, signs))
        return Formula(_DUALS[kind] if is_negated else kind, parts, text)

    def _unfolded(self, formula: Formula, letter: Letter) -> Alternatives:
        """What the rest of the trace owes, for `formula` to hold at a vertex with this letter."""
        kind, parts = formula.kind, formula.parts
        if kind in ("atom", "not"):
            return _NOTHING if letter[formula.atom] == (kind == "atom") else _IMPOSSIBLE
        if kind in ("X", "N"):
            return frozenset([frozenset([(parts[0], kind == "X")])])
        now = [self._now(part, letter) for part in parts]
        again = frozenset([frozenset([(formula, kind in ("F", "U"))])])
        if kind in ("&", "G"):
            return self._all(now if kind == "&" else [*now, again])
        if kind in ("|", "F"):
            return self._any(now if kind == "|" else [*now, again])
        if kind == "U":
            return self._any([now[1], self._all([now[0], again])])
        return self._all([now[1], self._any([now[0], again])])

    def _all(self, sets: Iterable[Alternatives]) -> Alternatives:
        def both(these: Alternatives, those: Alternatives) -> Alternatives:
            self._spend(len(these) * len(those))
            return self._any([frozenset(x | y for x in these for y in those)])

        return reduce(both, sets, _NOTHING)

    def _any(self, sets: Iterable[Alternatives]) -> Alternatives:
        """An alternative that owes more than another is dropped."""
        found = _IMPOSSIBLE.union(*sets)
        if len(found) < 2:
            return found
        self._spend(len(found) ** 2 // 8)
        return frozenset(x for x in found if not any(map(x.__gt__, found)))

    def _spend(self, work: int) -> None:
        self._work += work + 1
        if self._work > MAX_WORK:
            raise _too_large(f"takes more than {MAX_WORK:,} steps to build")

    def automaton(self, letters: Sequence[Letter]) -> Automaton:
        stages: list[Alternatives] = [
            _IMPOSSIBLE,
            _NOTHING,
            frozenset([frozenset([(self._root, True)])]),
        ]
        numbers = {stage: number for number, stage in enumerate(stages)}
        moves = [[LOST] * len(letters), [WON] * len(letters)]
        while len(moves) < len(stages):
            checkpoint(f"{len(stages):,} stages of the goal")
            row = [self._after(stages[len(moves)], letter) for letter in letters]
            for stage in row:
                if numbers.setdefault(stage, len(stages)) == len(stages):
                    stages.append(stage)
            if len(stages) > MAX_STAGES:
                raise _too_large(f"has more than {MAX_STAGES:,} stages")
            moves.append([numbers[stage] for stage in row])
        return _minimal(Automaton(2, moves, list(map(_owed, stages))))

    def _after(self, stage: Alternatives, letter: Letter) -> Alternatives:
        self._spend(0)
        owed = self._any(self._all(self._now(f, letter) for f, _ in duties) for duties in stage)
        if any(not any(is_strong for _, is_strong in duties) for duties in owed):
            return _NOTHING  # The trace may end here.
        return self._any([frozenset(frozenset((f, True) for f, _ in duties) for duties in owed)])


def _too_large(how: str) -> LimitError:
    return LimitError(f"the goal's automaton {how}, which is the limit: split or simplify the goal")


def _owed(stage: Alternatives) -> str:
    """In few words: without the alternatives that plainly ask more than another."""
    texts = {" & ".join(sorted({f.text for f, _ in duties})): duties for duties in stage}
    for text in sorted(texts, key=lambda text: (-len(text), text)) if len(texts) < 20 else ():
        others = (duties for other, duties in texts.items() if other != text)
        if any(all(any(_implies(f, g) for f, _ in texts[text]) for g, _ in x) for x in others):
            del texts[text]
    return " | ".join(sorted(texts))


def _implies(formula: Formula, other: Formula) -> bool:
    """Only the cases that come of a sequence of stages: `F (a & F b)` implies `F b`."""
    if formula.kind == "&" or (formula.kind in ("F", "U") and other.kind == "F"):
        parts = formula.parts[-1:] if formula.kind == "U" else formula.parts
        return formula is other or any(_implies(part, other) for part in parts)
    return formula is other


def _minimal(automaton: Automaton) -> Automaton:
    """Merges equal stages, by Moore's refinement. Those that can never win become `LOST`."""
    moves = automaton.moves
    blocks, count = [int(stage == WON) for stage in range(len(moves))], 0
    while count < (count := len(set(blocks))):
        checkpoint()
        kinds: dict[tuple[int, ...], int] = {}
        blocks = [
            kinds.setdefault((block, *map(blocks.__getitem__, row)), len(kinds))
            for block, row in zip(blocks, moves, strict=True)
        ]
    rows: dict[int, list[int]] = {}
    texts: dict[int, str] = {}
    for block, row, text in zip(blocks, moves, automaton.remaining, strict=True):
        rows.setdefault(block, [blocks[stage] for stage in row])
        texts[block] = min(texts.get(block, text), text, key=len)
    return Automaton(blocks[automaton.start], list(rows.values()), list(texts.values()))
