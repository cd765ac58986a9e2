"""Checks proofs under a mission.

A strategy is checked in the user's own game, by running the monitor along it. Tables are checked
in the product. So the verifier shares the monitor with the solving side, and nothing else.
"""

import re
import shlex
from collections.abc import Callable, Sequence
from dataclasses import replace

from mwrg_core import Certificate, CounterStrategy, Game, InputError, Mission, Move, State, Strategy
from mwrg_core.model.proofs import Proof
from mwrg_core.model.stored import revised
from mwrg_core.model.vectors import counted
from mwrg_core.verifier.claims import walk
from mwrg_core.verifier.rules import Cost, Flaw, Ordering, Rules
from mwrg_core.verifier.strategies import Graph, is_index, legal_steps
from mwrg_missions.automaton import LOST, WON
from mwrg_missions.monitor import Progress, monitor_of
from mwrg_missions.packed import walked_in_product
from mwrg_missions.product import Product, product_of
from mwrg_missions.syntax import Phrase, parsed


def proved_under_mission(
    game: Game,
    proof: CounterStrategy | Certificate,
    order: Ordering,
    plainly: Callable[[Game, Proof, Ordering], str],
) -> str:
    require_same_mission(game, proof.question.mission)
    everywhere = isinstance(proof, Certificate) and proof.values is not None
    start = proof.start if game.initial is None and not everywhere else None
    product = product_of(
        game if start not in game.vertices else game.with_roles(initial=start), everywhere
    )
    inner = revised(proof, question=replace(proof.question, mission=Mission()))
    if isinstance(inner, Certificate) and not inner._is_packed:
        inner = replace(inner, states=_in_product(product, inner.states))
    try:
        claim = plainly(product.game, inner, order).replace("force a target", "win")
    except Flaw as flaw:  # Past `_in_product`, a flaw names only edges that the product has.
        if flaw.state is not None:
            place, edges = r"(?<=[:s] edge )\d+(?= (leads|is|to|returns) )", product.columns.edge
            flaw.args = (re.sub(place, lambda n: str(edges[int(n[0])]), str(flaw), count=1),)
        raise
    return f"{claim}, for the mission: {game.mission}"


def walked_under_mission(
    game: Game, strategy: Strategy, order: Ordering
) -> tuple[Strategy, Graph, Sequence[Cost]]:
    require_same_mission(game, strategy.question.mission)
    rules = _Shape(game, strategy.question, order)
    if found := walked_in_product(game, strategy, order):
        return strategy, *found
    unrolled = _unrolled(rules, strategy)
    return unrolled, *walk(rules, unrolled)


def require_same_mission(game: Game, claimed: Mission) -> None:
    if _meaning(claimed) == _meaning(game.mission):
        return
    if not claimed:
        raise Flaw(f"it was made without a mission, and this game has {_flags(game.mission)}")
    asked = f", and not with {_flags(game.mission)}" if game.mission else ": give those options"
    raise Flaw(f"it was made with {_flags(claimed)}{asked}")


def _meaning(mission: Mission) -> object:
    """Spacing, brackets and the order of places to avoid do not count."""

    def tree(text: str, is_formula: bool) -> object:
        try:
            return parsed(Phrase(text, ""), is_formula=is_formula)
        except InputError:
            return text

    goal = mission.goal and tree(mission.goal, True)
    return goal, {tree(text, False) for text in mission.avoid}, mission.faults


def _flags(mission: Mission) -> str:
    words = [] if mission.goal is None else ["--goal", mission.goal]
    words += [word for text in mission.avoid for word in ("--avoid", text)]
    return shlex.join(words + ([] if mission.faults is None else ["--faults", str(mission.faults)]))


class _Shape(Rules):
    """All that can be said of a state without knowing how far the mission has got."""

    def is_end(self, vertex: int, has_moves: bool) -> bool:
        return not has_moves

    def needs_answer(self, edge: int) -> bool:
        faulty = monitor_of(self.game).faulty
        return not (faulty and faulty[edge])


def _unrolled(rules: Rules, strategy: Strategy) -> Strategy:
    """The strategy with a state for each progress at which it meets one, if it wins every play.

    A state that is met at one progress only, as are all that mwrg makes, keeps its number.
    """
    game, monitor, states = rules.game, monitor_of(rules.game), strategy.states
    if not is_index(strategy.start, len(states)):
        raise Flaw(f"it starts in state {strategy.start}, which does not exist")
    legal_steps(rules, states)
    first = strategy.start, monitor.at_start(rules.vertex(states[strategy.start].vertex))
    queue: list[tuple[int, Progress, Progress | None]] = [(*first, None)]
    numbers, met, unrolled = {first: strategy.start}, {strategy.start}, list(states)
    for state, progress, before in queue:
        name, moves = states[state]
        vertex, kept = rules.vertex(name), []
        if progress.stage == LOST:
            raise Flaw(f"the mission breaks here: {monitor.why_lost(vertex, before)}", name, state)
        if progress.stage != WON and not moves:
            raise Flaw(f"the strategy stops here, with this {monitor.text(progress)}", name, state)
        if progress.stage != WON and not game.is_player1(vertex):
            _require_answers(game, states[state], state, progress)
        for move in () if progress.stage == WON else moves:
            if (following := monitor.after(progress, move.edge)) is None:
                continue
            if (move.next, following) not in numbers:
                numbers[move.next, following] = len(unrolled) if move.next in met else move.next
                unrolled += [states[move.next]] * (move.next in met)
                met.add(move.next)
                queue.append((move.next, following, progress))
            kept.append(move._replace(next=numbers[move.next, following]))
        unrolled[numbers[state, progress]] = State(name, tuple(kept))
    return replace(strategy, states=tuple(unrolled))


def _require_answers(game: Game, state: State, number: int, progress: Progress) -> None:
    monitor, answered = monitor_of(game), {move.edge for move in state.moves}
    for edge in game.edges_from(game.vertex(state.vertex)):
        if edge.number not in answered and monitor.after(progress, edge.number) is not None:
            left = counted((game.mission.faults or 0) - progress.faults, "fault")
            cause = f"edge {edge.number} to {game.vertices[edge.head]} has no answer"
            raise Flaw(f"player 2 has {left} left, and its {cause}", state.vertex, number)


def _in_product(product: Product, states: tuple[State, ...]) -> tuple[State, ...]:
    """A certificate's states, with the product's edge numbers."""
    translated = []
    for number, (name, moves) in enumerate(states):
        vertex = product.names.number(name)
        if vertex is None:
            raise Flaw("no play under this mission comes here", name, number)
        own = {product.columns.edge[e.number]: e.number for e in product.game.edges_from(vertex)}
        for edge in (move.edge for move in moves if move.edge not in own):
            raise Flaw(f"edge {edge} cannot be taken here", name, number)
        translated.append(State(name, tuple(Move(own[e], to, n) for e, to, n in moves)))
    return tuple(translated)
