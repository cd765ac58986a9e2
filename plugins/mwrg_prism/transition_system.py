"""What model checkers are given: numbered states, safe identifiers and the way back to names."""

import json
import re
import unicodedata
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from operator import le
from typing import Any, NamedTuple

from mwrg_core import (
    Bound,
    Edge,
    Game,
    InputError,
    Point,
    Strategy,
    Subject,
    Vector,
    forwards,
    json_text,
    number_text,
)
from mwrg_core.model.question import COMPONENTWISE, LEXICOGRAPHIC

# The keywords of PRISM-games and of Storm, and the names that the exported models use themselves.
_RESERVED = re.compile(
    r"[ACEFGIPRSUWX]|F[0c]|[PR](min|max){1,2}|(min|max){1,2}|(at(Least|Most)|exactly)OneOf"
    r"|(end)?(init|invariant|module|observables|player|rewards|system)|observable"
    r"|csg|ctmc|ctmdp|dtmc|ma|mdp|pomdp|popta|pta|smg|stpg|tptg"
    r"|nondeterministic|probabilistic|stochastic|array|bool|clock|const|disc|double|int"
    r"|ceil|false|filter|floor|formula|func|global|label|of|prob|rate|true"
    r"|between|deadlock|goal|play|player[12]|s"
)
_IDENTIFIER_LENGTH = 40


class Transition(NamedTuple):
    """Along the game's edge number `edge` into the state `next`, at a cost in the user's units."""

    edge: int
    next: int
    weight: Point


class TransitionSystem:
    """A game, or what is left of it under a strategy, for an exporter to write.

    Alone, a game's states are its vertices. Under a strategy they are the strategy's states, and
    the choices that remain are player 2's and those that a multi-strategy allows. A step then
    also costs the penalties of the edges that are blocked beside it.

    The game decides which steps player 2 has, what they cost and which states are goals. So a
    tool that confirms the system does not rely on mwrg's verifier.
    """

    def __init__(self, subject: Subject) -> None:
        self._game, self._strategy = game, strategy = subject.game, subject.strategy
        self._dimensions = strategy.question.dimensions if strategy else game.dimensions
        self.identifiers = _identifiers(self._dimensions)
        """For each dimension, a short name of ASCII letters, digits and `_` that is no keyword."""
        self.vertices: list[int]
        """The vertex of each state."""
        if strategy is not None:
            self.start = strategy.start
            self.vertices = [game.vertex(state.vertex) for state in strategy.states]
            self._faults = _fewest_faults(game, strategy)
            self._moves = [list(self._follow(strategy, n)) for n in range(len(strategy.states))]
            self._moves += [[] for _ in self.vertices[len(strategy.states) :]]
        elif game.initial is not None:
            self.start = game.initial
            self.vertices = list(range(len(game.vertices)))
        else:
            raise InputError("the game has no initial vertex: name one with --from", game.file)
        self.goals = [state for state in range(len(self.vertices)) if self._is_goal(state)]
        """The states at a target, or where a strategy takes its goal for met, ascending."""
        self.labels: dict[str, list[int]] = {}
        """Under a strategy for a mission: the states of each label, by its safe identifier."""
        self._mission = forwards.exported_mission(game) if strategy and game.mission else None
        self._label_names: dict[str, str] = {}
        if self._mission:
            titles = list(self._mission.labels)
            safe = _identifiers(titles, "label", self.identifiers)
            self._label_names = dict(zip(titles, safe, strict=True))
            tests = {self._label_names[title]: test for title, test in self._mission.labels.items()}
            tests |= {"between": game.chance.__getitem__} if 1 in game.chance else {}
            for name, test in tests.items():
                self.labels[name] = [n for n, vertex in enumerate(self.vertices) if test(vertex)]
        seen: Counter[int] = Counter()
        self.memory: list[int] = []
        """For each state, how many earlier states have the same vertex."""
        for vertex in self.vertices:
            self.memory.append(seen[vertex])
            seen[vertex] += 1

    def _is_goal(self, state: int) -> bool:
        if self._strategy is None or self._game.mission.goal is None:
            return self._game.is_target(self.vertices[state])
        return state < len(self._strategy.states) and not self._strategy.states[state].moves

    def mission(self, language: str) -> str | None:
        """Under a strategy, the mission as an LTL formula on `labels`, in `prism` or `promela`."""
        return self._mission and self._mission.formula(self._label_names, language)

    def _follow(self, strategy: Strategy, state: int) -> Iterator[tuple[int, int, Vector]]:
        game, vertex = self._game, self.vertices[state]
        if self._is_goal(state):
            return
        answers = {move.edge: move.next for move in strategy.states[state].moves}
        edges, blocked = game.edges_from(vertex), 0
        if game.is_player1(vertex):
            blocked = sum(edge.penalty for edge in edges if edge.number not in answers)
            edges = [edge for edge in edges if edge.number in answers]
        elif game.faulty and self._faults.get(state, 0) == game.mission.faults:
            edges = [edge for edge in edges if not game.faulty[edge.number]]
        for edge in edges:
            following = answers.get(edge.number, -1)
            if not 0 <= following < len(strategy.states) or self.vertices[following] != edge.head:
                # The strategy has no answer to this edge, so the play is stuck at its head.
                following = len(self.vertices)
                self.vertices.append(edge.head)
            yield edge.number, following, (*edge.weight, blocked)[: len(self._dimensions)]

    def steps(self, state: int) -> list[Transition]:
        """The steps from a state. A dead end has none, nor has a goal under a strategy."""
        in_units = self._game.in_units
        if self._strategy is None:
            return [
                Transition(e.number, e.head, in_units(e.weight))
                for e in self._game.edges_from(state)
            ]
        return [Transition(edge, to, in_units(weight)) for edge, to, weight in self._moves[state]]

    def worst_sums(self) -> Point:
        """Under a strategy, each dimension's greatest sum on a path that meets no cycle."""
        moves = self._moves if self._strategy else []
        waiting = Counter(to for row in moves for _, to, _ in row)
        sums = [(0,) * len(self._dimensions)] * len(self.vertices)
        ready = [state for state in range(len(moves)) if not waiting[state]]
        for state in ready:
            for _, to, weight in moves[state]:
                sums[to] = tuple(
                    max(a, b + w) for a, b, w in zip(sums[to], sums[state], weight, strict=True)
                )
                waiting[to] -= 1
                if not waiting[to]:
                    ready.append(to)
        return self._game.in_units(map(max, zip(*sums, strict=True)))

    def bounds(self) -> Bound:
        """What the strategy claims for each dimension on its own; None where it claims nothing."""
        free: Bound = (None,) * len(self._dimensions)
        if self._strategy is None:
            return free
        question, claim = self._strategy.question, self._strategy.ensures
        if question.order == COMPONENTWISE:
            return claim
        if question.order != LEXICOGRAPHIC:
            return free
        if not question.by_worst_sums:
            return tuple(x if i == question.ranking[0] else None for i, x in enumerate(claim))
        # Slack in one dimension frees the later ones. The worst sums then stand in for the claim.
        worst = self.worst_sums()
        implies_claim = [worst[i] for i in question.ranking] <= [claim[i] for i in question.ranking]
        return worst if implies_claim and not all(map(le, worst, claim)) else claim

    def properties(self, *, coalition: str = "") -> bytes:
        """What to check, in the property language that PRISM and Storm share.

        It speaks of the label `goal` and of a reward structure for each identifier.
        """
        goal = '[F "goal"];'
        if self._strategy is None:
            lines = [f'"reaches": {coalition}Pmax=? {goal}']
            lines += [f'"least_{x}": {coalition}R{{"{x}"}}min=? {goal}' for x in self.identifiers]
        else:
            lines = [f'"reaches": Pmin=? {goal}']
            lines += [f'"worst_{x}": R{{"{x}"}}max=? {goal}' for x in self.identifiers]
            lines += ["", "// The strategy's claim. Check it with exact arithmetic."]
            lines += [f'"certain": P>=1 {goal}']
            for name, bound in zip(self.identifiers, self.bounds(), strict=True):
                if bound is not None:
                    # Storm misjudges `<=0`. To stay below the least unit is the same.
                    relation, limit = ("<=", bound) if bound else ("<", self._game.in_units([1])[0])
                    # With a decimal point, a number is not squeezed into a machine integer.
                    real = number_text(limit) + (".0" if isinstance(limit, int) else "")
                    lines.append(f'"within_{name}": R{{"{name}"}}{relation}{real} {goal}')
            if mission := self.mission("prism"):
                lines += ["", f"// {json.dumps(str(self._game.mission))}"]
                renamed = (pair for pair in self._label_names.items() if pair[0] != pair[1])
                lines += [
                    f'// The label "{name}" is {json.dumps(title)}.' for title, name in renamed
                ]
                lines.append(f'"mission": P>=1 [ {mission} ];')
        return "\n".join([*lines, ""]).encode()

    def name_map(self, **more: Any) -> bytes:
        """The JSON file that leads from states and identifiers back to the user's names."""
        game = self._game
        names = "".join([*game.vertices, *game.dimensions, *game.actions.values(), game.name or ""])
        if half := re.search("[\\ud800-\\udfff]", names):
            raise InputError(f"a name holds U+{ord(half[0]):04X}, which is half of a character")
        states = [
            {
                "vertex": game.vertices[vertex],
                "memory": self.memory[state],
                "player": 1 if game.is_player1(vertex) else 2,
                "moves": [self._entry(game.edge(s.edge), s.next) for s in self.steps(state)],
            }
            for state, vertex in enumerate(self.vertices)
        ]
        data = {
            "format": "mwrg-states/1",
            **({"name": game.name} if game.name else {}),
            "under_strategy": self._strategy is not None,
            "dimensions": dict(zip(self.identifiers, self._dimensions, strict=True)),
            **({"bound": list(game.bound)} if game.bound else {}),
            **more,
            "start": self.start,
            "states": states,
        }
        return json_text(data).encode()

    def _entry(self, edge: Edge, following: int) -> dict[str, Any]:
        (penalty,) = self._game.in_units([edge.penalty])
        return {
            "edge": edge.number,
            "next": following,
            **({} if edge.action is None else {"action": edge.action}),
            **({} if penalty == 1 else {"penalty": penalty}),
        }


def _fewest_faults(game: Game, strategy: Strategy) -> dict[int, int]:
    """For each state, the fewest faults on a way to it, counted here without any monitor."""
    fewest: dict[int, int] = {}
    queue = deque([(strategy.start, 0)] if game.faulty else [])
    while queue:
        state, spent = queue.popleft()
        if state not in fewest and 0 <= state < len(strategy.states):
            fewest[state] = spent
            for edge, _, following in strategy.states[state].moves:
                if game.faulty[edge] and not game.is_player1(game.tails[edge]):
                    queue.append((following, spent + 1))
                else:
                    queue.appendleft((following, spent))
    return fewest


def _identifiers(
    names: Sequence[str], prefix: str = "cost", others: Sequence[str] = ()
) -> tuple[str, ...]:
    """A name that is safe stays as it is. The others come as near as they can."""
    nearest = [_nearest_identifier(name, prefix) for name in names]
    nearest = [f"{prefix}_{near}" if near in others else near for near in nearest]
    taken = {name for name, near in zip(names, nearest, strict=True) if name == near} | {*others}
    for place, name in enumerate(names):
        if name != nearest[place]:
            while nearest[place] in taken:
                nearest[place] += f"_{place + 1}"
            taken.add(nearest[place])
    return tuple(nearest)


def _nearest_identifier(name: str, prefix: str) -> str:
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c)
    )
    word = re.sub(r"\W+", "_", letters, flags=re.ASCII)[:_IDENTIFIER_LENGTH].strip("_")
    if not word[:1].isalpha() or _RESERVED.fullmatch(word):
        return f"{prefix}_{word}".rstrip("_")
    return word
