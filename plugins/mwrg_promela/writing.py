"""Writing Promela: tables of states and moves, and one short process that walks them.

With a statement for each move, SPIN takes seconds to compile a few thousand states, and fails on
more. Tables cost it next to nothing.
"""

import json
import logging
import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from mwrg_core import InputError, Number, Subject, TransitionSystem, number_text, parse_number

_LARGEST_INTEGER = 2**31 - 1
_NUMBERS_IN_AN_ARRAY = 8000  # SPIN's parser runs out of stack at 10,000.

_PROCESS = """
active proctype play() {{
  do
  :: STATE(state, 0) ->{at_goal}
     goal = true;
     break
  :: !STATE(state, 0) && STATE(state, 1) < STATE(state, 2) ->
     move = STATE(state, 1);
     do  // any of the state's moves
     :: move + 1 < STATE(state, 2) -> move++
     :: break
     od;
     atomic {{{each_step}
       state = MOVE(move, 0);{on_arrival}
       move = 0
     }}
  :: else -> break  // a dead end
  od
}}

ltl reaches {{ {claim} }}"""

Row = tuple[list[int], str]
"""A table's numbers, and a comment on them."""

_log = logging.getLogger("mwrg")


def promela_files(subject: Subject) -> dict[str, bytes]:
    model = _PromelaModel(subject)
    units = dict(zip(model.system.identifiers, map(parse_number, model.units), strict=True))
    return {
        ".pml": "\n".join([*model.lines(), ""]).encode(),
        ".pml.names.json": model.system.name_map(units=units),
    }


class _PromelaModel:
    """Under a strategy, the variables hold a play's sums.

    In a game alone the sums have no limit, so the variables hold the last edge's weights.
    """

    def __init__(self, subject: Subject) -> None:
        self.game, self.strategy = game, strategy = subject.game, subject.strategy
        self.system = system = TransitionSystem(subject)
        self.steps = [system.steps(state) for state in range(len(system.vertices))]
        self.bounds = system.bounds()
        self.variables = [f"{'sum' if strategy else 'weight'}_{x}" for x in system.identifiers]
        extremes = [system.worst_sums(), self.bounds, *([strategy.ensures] if strategy else [])]
        rows = [*(step.weight for steps in self.steps for step in steps), *extremes]
        names = strategy.question.dimensions if strategy else game.dimensions
        self.units = [
            self._unit(name, {row[i] or 0 for row in rows}) for i, name in enumerate(names)
        ]
        if strategy is None:
            _log.warning(
                "Promela has no players or penalties: SPIN lets one side make every choice, and "
                "only the name map holds them. To check a bound, export under a strategy"
            )

    def _unit(self, dimension: str, numbers: set[Number]) -> Fraction:
        """What 1 stands for in Promela, such that all of `numbers` are 32-bit integers."""
        exact = [Fraction(number) for number in numbers]
        denominator = math.lcm(*(x.denominator for x in exact))
        decimal = Fraction(1)
        while decimal.denominator % denominator:
            decimal /= 10
        coarsest = Fraction(math.gcd(*(int(x * denominator) for x in exact)), denominator)
        for unit in (decimal, coarsest):
            if max(exact) <= unit * _LARGEST_INTEGER:
                return unit
        raise InputError(
            f"Promela's integers have 32 bits, and {dimension} reaches "
            f"{number_text(max(numbers))} in steps of {number_text(parse_number(coarsest))}. "
            "The formats prism, drn and jani hold numbers of any size",
            self.game.file,
        )

    def _whole(self, number: Number, dimension: int) -> int:
        unit = self.units[dimension]
        return int(number if unit == 1 else Fraction(number) / unit)

    def lines(self) -> Iterator[str]:
        # Without a cycle, a play passes each state and each move at most once.
        depth = max(10_000, 4 * sum(len(self.variables) + 4 + len(steps) for steps in self.steps))
        yield "// Look for `errors: 0` in both runs. pan exits with 0 either way."
        yield "//   spin -a FILE && cc -o pan pan.c"
        yield f"//   ./pan -m{depth}      # the assertions"
        yield f"//   ./pan -m{depth} -a   # the goal is reached"
        yield "\n// A row for each state of the name map: is it a goal, and its range of moves."
        yield from _table("STATE", list(self._state_rows()), 3)
        yield f"\n// A row for each move: the next state, {', '.join(self.system.identifiers)}."
        yield from _table("MOVE", list(self._move_rows()), 1 + len(self.variables))
        yield f"\nbool goal = false;\nint state = {self.system.start};\nint move = 0;"
        for variable, unit in zip(self.variables, self.units, strict=True):
            note = "" if unit == 1 else f"  // in units of {number_text(parse_number(unit))}"
            yield f"int {variable} = 0;{note}"
        yield from self._label_lines()
        yield _PROCESS.format(
            claim=self.system.mission("promela") or "<> goal",
            on_arrival="".join(f"\n       {statement};" for statement in self._on_arrival()),
            each_step="".join(f"\n       {statement};" for statement in self._each_step()),
            at_goal="".join(f"\n     assert({claim});" for claim in self._claims_at_goal()),
        )

    def _label_lines(self) -> Iterator[str]:
        """For a mission: the labels of the last state that was no chance's."""
        labels = {name: set(states) for name, states in self.system.labels.items()}
        if self.system.mission("promela") is None:
            return
        if self.system.start in labels.get("between", ()):
            raise InputError("Promela cannot start a mission at a vertex of chance", self.game.file)
        yield f"\n// A row for each state, with its labels: {', '.join(labels)}."
        states = range(len(self.system.vertices))
        rows = [([int(n in members) for members in labels.values()] or [0], str(n)) for n in states]
        yield from _table("LABEL", rows, len(labels) or 1)
        yield "bool odd = false;  // Whether the play has taken an odd number of steps."
        for name, members in labels.items():
            yield f"bool at_{name} = {int(self.system.start in members)};"

    def _on_arrival(self) -> Iterator[str]:
        names = list(self.system.labels)
        if self.system.mission("promela") is not None:
            updates = "; ".join(
                ["odd = !odd", *(f"at_{x} = LABEL(state, {i})" for i, x in enumerate(names))]
            )
            is_step = f"!LABEL(state, {names.index('between')})" if "between" in names else "true"
            yield f"d_step {{ if :: {is_step} -> {updates} :: else -> skip fi }}"

    def _state_rows(self) -> Iterator[Row]:
        first, goals = 0, set(self.system.goals)
        for state, vertex in enumerate(self.system.vertices):
            owner, count = 1 if self.game.is_player1(vertex) else 2, len(self.steps[state])
            note = f"{state}: {json.dumps(self.game.vertices[vertex])}, player {owner}"
            yield [int(state in goals), first, first + count], note
            first += count

    def _move_rows(self) -> Iterator[Row]:
        for state, steps in enumerate(self.steps):
            for edge, following, weight in steps:
                costs = (self._whole(number, i) for i, number in enumerate(weight))
                yield [following, *costs], f"edge {edge}, from state {state}"

    def _each_step(self) -> Iterator[str]:
        for column, variable in enumerate(self.variables, 1):
            so_far = f"{variable} + " if self.strategy else ""
            yield f"{variable} = {so_far}MOVE(move, {column})"
        for i, bound in enumerate(self.bounds):
            if bound is not None:
                yield f"assert({self.variables[i]} <= {self._whole(bound, i)})"

    def _claims_at_goal(self) -> Iterator[str]:
        """What no bound on a single dimension can say."""
        if self.strategy is None or None not in self.bounds:
            return
        question, ensures = self.strategy.question, self.strategy.ensures
        if question.order != "lexicographic":
            notice = 'Promela cannot compare in the order "%s": the model only claims the goal'
            _log.warning(notice, question.order)
            return
        *earlier, (last, limit) = (
            (self.variables[i], self._whole(ensures[i], i)) for i in question.ranking
        )
        claim = f"{last} <= {limit}"
        for variable, limit in reversed(earlier):
            claim = f"{variable} < {limit} || ({variable} == {limit} && ({claim}))"
        yield claim


def _table(name: str, rows: Sequence[Row], width: int) -> Iterator[str]:
    """Constant arrays, and the macro `name(row, column)` that looks into them."""
    rows = rows or [([0] * width, "no array can be empty")]
    height = _NUMBERS_IN_AN_ARRAY // width
    lookup = ""
    for start in range(0, len(rows), height):
        part, array = rows[start : start + height], f"{name.lower()}_table_{start // height}"
        yield f"hidden int {array}[{len(part) * width}] = {{"
        for place, (numbers, note) in enumerate(part, 1):
            yield f"  {', '.join(map(str, numbers))}{',' * (place < len(part))}  // {note}"
        yield "};"
        entry = f"{array}[{width} * {f'(row - {start})' if start else 'row'} + column]"
        lookup = f"(row >= {start} -> {entry} : {lookup})" if start else entry
    yield f"#define {name}(row, column) {lookup}"
