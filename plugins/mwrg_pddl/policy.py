"""A strategy as rules: the facts that the rest of the play relies on, and the action to take."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from graphlib import TopologicalSorter

from mwrg_core import Game, InputError, Move, Strategy, Subject, checkpoint
from mwrg_core.model.vectors import describe
from mwrg_engine.rules import state_at
from mwrg_engine.views import Names
from mwrg_pddl.lifted import written
from mwrg_pddl.rules import PlanningRules
from mwrg_pddl.task import Action, facts_in, state_of

_BY_FACTS = "; Until the goal is reached, follow the first rule whose facts hold."
_BY_NUMBERS = """\
; Start at rule 1. After an action, `then` gives the next rule for each of its outcomes, in the
; order of the branches. A - stands for an outcome that the mission rules out."""


def policy_text(subject: Subject) -> str:
    game, strategy = subject.game, subject.strategy
    if strategy is None:
        raise InputError("a policy is a strategy written out, so it needs a strategy", game.file)
    names = game.vertices
    if not (isinstance(names, Names) and isinstance(names.rules, PlanningRules)):
        raise InputError("a policy is written only for a game that is read from PDDL", game.file)
    policy, question = _Policy(game, strategy, names, names.rules), strategy.question
    ensures = describe(strategy.ensures, question.dimensions)
    head = [f"; A policy for {game.name} that ensures {ensures}."]
    head += [f"; The mission: {question.mission}."] * bool(question.mission)
    is_plain = game.player2 == frozenset(v for v, is_chance in enumerate(game.chance) if is_chance)
    if is_plain and len(question.dimensions) == 1 and not question.mission:
        return "\n\n".join(["\n".join([*head, _BY_FACTS]), *policy.nearest_first()]) + "\n"
    head += [
        _BY_NUMBERS,
        *["; Where a rule has several actions, any may be taken."] * question.permissive,
    ]
    return "\n\n".join(["\n".join(head), *policy.numbered()]) + "\n"


class _Policy:
    def __init__(self, game: Game, strategy: Strategy, names: Names, rules: PlanningRules) -> None:
        self._game, self._strategy, self._names, self._task = game, strategy, names, rules.task
        self._named: dict[str, list[Action]] = defaultdict(list)
        for action in rules.task.actions:
            self._named[written(action.name)].append(action)
        states = strategy.states
        self._relies_on: dict[int, int] = {}
        self._distance: dict[int, tuple[int, int]] = {}
        """The worst cost in the first dimension, and the most moves, from each state on."""
        graph = {number: [move.next for move in state.moves] for number, state in enumerate(states)}
        for number in TopologicalSorter(graph).static_order():
            checkpoint()
            moves = states[number].moves
            after = [(game.weights[0][move.edge], *self._distance[move.next]) for move in moves]
            costs, lengths = [a + b for a, b, _ in after], [1 + c for _, _, c in after]
            self._distance[number] = max(costs, default=0), max(lengths, default=0)
            if not moves:
                self._relies_on[number] = rules.deciding_facts()
            elif not self._is_chance(game.tails[moves[0].edge]):
                self._relies_on[number] = state_of(
                    x for move in moves for x in self._regressed(move)
                )

    def _is_chance(self, vertex: int) -> bool:
        return bool(self._game.chance and self._game.chance[vertex])

    def _regressed(self, move: Move) -> Iterator[int]:
        """What the action reads, and what later rules rely on and it does not settle."""
        action = self._action(move)
        yield from self._task.read_by(action)
        for outcome, following in zip(action.outcomes, self._following(move), strict=True):
            if following is not None:
                settled = state_of(literal >> 1 for literal in outcome[0].literals)
                yield from facts_in(self._relies_on[following] & ~settled)

    def _action(self, move: Move) -> Action:
        game, name = self._game, self._game.actions[move.edge]
        if len(actions := self._named[name]) == 1:
            return actions[0]
        holds = self._task.truth_in(self._state(move))
        edges = [x.number for x in game.edges_from(game.tails[move.edge]) if x.action == name]
        return [x for x in actions if holds(x.precondition)][edges.index(move.edge)]

    def _state(self, move: Move) -> int:
        return state_at(self._names.vertices, self._game.tails[move.edge])

    def _following(self, move: Move) -> list[int | None]:
        """The strategy's state after each outcome."""
        head = self._game.heads[move.edge]
        if not self._is_chance(head):
            return [move.next]
        nexts = {x.edge: x.next for x in self._strategy.states[move.next].moves}
        return [
            nexts.get(edge.number, None if nexts else move.next)
            for edge in self._game.edges_from(head)
        ]

    def _condition(self, number: int) -> str:
        state = self._state(self._strategy.states[number].moves[0])
        facts, relied_on = self._task.facts, self._relies_on[number]
        true = [written(facts[fact]) for fact in facts_in(relied_on & state)]
        false = [f"(not {written(facts[fact])})" for fact in facts_in(relied_on & ~state)]
        return " ".join(["if  ", *(true + false or ["(and)"])])

    def nearest_first(self) -> list[str]:
        """The first rule that matches is then no further from the goal than the one intended."""
        states = self._strategy.states
        rules: dict[str, str] = {}
        for number in sorted(self._relies_on, key=self._distance.__getitem__):
            for move in states[number].moves:
                condition = self._condition(number)
                rules.setdefault(condition, f"{condition}\ndo   {self._game.actions[move.edge]}")
        return list(rules.values())

    def numbered(self) -> Iterator[str]:
        states = self._strategy.states
        queue = [self._strategy.start] if states[self._strategy.start].moves else []
        titles: dict[int | None, str] = {None: "-", **dict.fromkeys(queue, "1")}
        for number in queue:
            checkpoint()
            lines = [f"rule {titles[number]}", self._condition(number)]
            for move in states[number].moves:
                following = self._following(move)
                for later in following:
                    if later is not None and later not in titles:
                        queue += [later] * bool(states[later].moves)
                        titles[later] = str(len(queue)) if states[later].moves else "done"
                lines.append(f"do   {self._game.actions[move.edge]}")
                lines.append(f"then {' | '.join(map(titles.__getitem__, following))}")
            yield "\n".join(lines)
