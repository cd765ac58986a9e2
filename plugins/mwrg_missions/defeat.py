"""How player 2 wins a mission, and where the mission breaks."""

from contextlib import suppress
from math import inf

from mwrg_core import Game, InputError, Play, Question
from mwrg_core.limits.allowance import polled
from mwrg_core.model.question import LEXICOGRAPHIC
from mwrg_core.solving.inquiry import Inquiry
from mwrg_missions.automaton import LOST
from mwrg_missions.monitor import monitor_of

_MOST_EDGES_SEARCHED = 300_000


def losing_play(inquiry: Inquiry) -> Play:
    """In a lost game, player 1 heads for the nearest target, and player 2 keeps the game lost."""
    game, answer = inquiry.game, None
    with suppress(InputError):  # Who wins is the same for every question, and this one is cheap.
        plain = Question(dimensions=game.dimensions, order=LEXICOGRAPHIC)
        answer = inquiry.ask_best(question=plain, all_vertices=True)
    table = (answer or inquiry.ask_best(all_vertices=True)).solution
    if not table.complete or table.table is None:
        raise inquiry.limits.error()
    hops = _hops_to_a_target(game) if game.edge_count <= _MOST_EDGES_SEARCHED else {}
    vertices, edges = {game.initial or 0: None}, []
    vertex = game.initial or 0
    while staying := [e for e in game.edges_from(vertex) if not table.table[e.head]]:
        if game.is_player1(vertex):
            edge = min(
                staying,
                key=lambda e: (hops.get(e.head, inf), e.head in vertices, game.is_dead_end(e.head)),
            )
        else:
            edge = max(
                staying,
                key=lambda e: (game.is_dead_end(e.head), e.head in vertices, hops.get(e.head, inf)),
            )
        edges.append(edge)
        vertex = edge.head
        if vertex in vertices:
            break
        vertices[vertex] = None
    cost = [sum(edge.weight[i] for edge in edges) for i in range(len(game.dimensions))]
    return Play(
        vertices=tuple(game.vertices[v] for v in [game.initial or 0, *(e.head for e in edges)]),
        edges=tuple(edge.number for edge in edges),
        cost=game.in_units(cost + [0] * inquiry.question.permissive),
        ending="loop" if staying else "dead end",
    )


def _hops_to_a_target(game: Game) -> dict[int, int]:
    """As if player 2 helped."""
    hops, queue = dict.fromkeys(game.targets, 0), list(game.targets)
    for vertex in polled(queue):
        for edge in game.edges_to(vertex):
            if edge.tail not in hops:
                hops[edge.tail] = hops[vertex] + 1
                queue.append(edge.tail)
    return hops


def breach_on(game: Game, play: Play) -> str:
    monitor, last = monitor_of(game), play.vertices[-1]
    *earlier, progress = monitor.along(game.vertex(play.vertices[0]), play.edges)
    where = f"the mission breaks at {last} (step {len(play.edges):,})"
    if progress.stage == LOST:
        return f"{where}: {monitor.why_lost(game.vertex(last), earlier[-1] if earlier else None)}"
    how = "the play goes round for ever" if play.ending == "loop" else "there is no way on"
    return f"{where}: {how}, with this {monitor.text(progress)}"
