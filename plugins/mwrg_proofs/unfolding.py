"""From a solver's witness to a strategy: equal states merged, and numbered in one fixed way."""

from collections.abc import Hashable

from mwrg_core import (
    Game,
    InputError,
    Move,
    PluginError,
    Question,
    State,
    Strategy,
    Vector,
    Witness,
    checkpoint,
)
from mwrg_core.hooks.calling import blamed, title
from mwrg_core.limits.allowance import polled
from mwrg_core.model.vectors import describe
from mwrg_core.solving.answer import Answer
from mwrg_core.solving.inquiry import Inquiry
from mwrg_proofs import natively
from mwrg_proofs.frontiers import ask_fully
from mwrg_proofs.headroom import Node
from mwrg_proofs.pruned import Searches
from mwrg_proofs.widening import widened


def strategy_for(inquiry: Inquiry, answer: Answer, vector: Vector) -> Strategy:
    """A small strategy that ensures `vector`, one of the answer's points."""
    solver, problem, solution = answer
    # An approximate point is far from the frontier's, and a search within it could take long.
    if not problem.epsilon and (strategy := _off_a_table(inquiry, answer, vector)):
        return strategy
    witnessed = vector
    if solution.witness is None:
        solver, problem, solution = ask_fully(inquiry, bound=vector, wants_strategy=True)
        within = [x for x in solution.points if inquiry.order.at_most(x, vector)]
        if not within:
            point = describe(inquiry.game.in_units(vector), inquiry.question.dimensions)
            raise PluginError(
                f"{title(answer.solver)} claims {point}, which {title(solver)} cannot ensure"
            )
        witnessed = within[0]
    if solution.witness is None:
        raise InputError(f"{title(solver)} gives no strategies")
    with blamed(solver):
        witness = solution.witness(witnessed)
        return strategy_from(problem.game, problem.question, problem.start, witness, vector)


def _off_a_table(inquiry: Inquiry, answer: Answer, vector: Vector) -> Strategy | None:
    """A solver that gives strategies and no tables is asked for its own."""
    solver = answer.solver if answer.solution.witness else None
    searches = Searches.of(inquiry, solver) if natively.is_built() else None
    if searches is None:
        return None
    table, start = searches.table(vector, until_point=True), answer.problem.start
    for label, point in enumerate(table[start]):
        if inquiry.order.at_most(point, vector):
            game, question = inquiry.game, inquiry.question
            return natively.from_table(game, question, vector, table.packed, start, label)
    return None


def strategy_from(
    game: Game, question: Question, start: int, witness: Witness, ensures: Vector
) -> Strategy:
    nodes = unfold(game, start, witness)
    if question.permissive:
        if strategy := natively.from_nodes(game, question, ensures, nodes):
            return strategy
        nodes = widened(game, question, nodes, ensures)
    return _numbered(game, question, nodes, ensures)


def unfold(game: Game, start: int, witness: Witness) -> list[Node]:
    """The witness's distinct states. Each comes after those it moves to, so the start is last."""
    places: dict[Node, int] = {}
    finished: dict[tuple[int, Hashable], int] = {}
    on_path: dict[tuple[int, Hashable], list[tuple[int, Hashable]]] = {}
    stack = [(start, witness.start)]
    while stack:
        state = vertex, label = stack[-1]
        if state in finished:
            stack.pop()
        elif state in on_path:
            moves = [(edge, finished[game.heads[edge], to]) for edge, to in on_path.pop(state)]
            finished[stack.pop()] = places.setdefault((vertex, tuple(sorted(moves))), len(places))
        else:
            if len(finished) % 256 == 0:
                checkpoint()
            on_path[state] = [] if game.is_target(vertex) else list(witness.moves(label))
            for edge, to in on_path[state]:
                if edge < 0 or game.tails[edge] != vertex:
                    raise ValueError(f"its strategy leaves {game.vertices[vertex]} by edge {edge}")
                if (game.heads[edge], to) in on_path:
                    raise ValueError(f"its strategy has a cycle through {game.vertices[vertex]}")
                stack.append((game.heads[edge], to))
    return list(places)


def _numbered(game: Game, question: Question, nodes: list[Node], ensures: Vector) -> Strategy:
    """Numbers the states breadth first, so that equal strategies are equal files."""
    queue = [len(nodes) - 1]
    numbers = {queue[0]: 0}
    states = []
    for place in polled(queue):
        vertex, steps = nodes[place]
        moves = []
        for edge, following in steps:
            if following not in numbers:
                numbers[following] = len(queue)
                queue.append(following)
            moves.append(Move(edge, game.vertices[game.heads[edge]], numbers[following]))
        states.append(State(game.vertices[vertex], tuple(moves)))
    point = game.in_units(ensures)
    return Strategy(question=question, ensures=point, states=tuple(states), _game=game)
