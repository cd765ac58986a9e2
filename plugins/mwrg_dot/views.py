"""What a picture shows: its nodes, its arrows and its caption, before any styling."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Literal, NamedTuple

from mwrg_core import Edge, Game, InputError, Options, Play, Strategy, Subject, number_text
from mwrg_dot.captions import caption, listed, vector_text

_LARGEST_ARENA = 300
"""The most vertices and edges among which a strategy or a play can still be made out."""

Role = Literal["plain", "idle", "chosen", "answered", "blocked", "losing"]
"""`idle` is off the strategy or the play; `answered` is a move of player 2 under a strategy."""
Cues = dict[int, set[str]]
"""For each state of a strategy, the words for the ways into it."""


class Node(NamedTuple):
    name: str
    is_player1: bool
    is_target: bool
    role: Role
    note: str


class Arrow(NamedTuple):
    tail: int
    head: int
    label: list[str]
    role: Role
    note: str


class View(NamedTuple):
    nodes: dict[int, Node]
    arrows: list[Arrow]
    start: int | None
    caption: list[str]


class Marks(NamedTuple):
    """The role and the note of each vertex and edge that is played."""

    vertices: dict[int, tuple[Role, str]]
    edges: dict[int, tuple[Role, str]]


def view_of(subject: Subject, options: Options) -> View:
    game, strategy, result = subject.game, subject.strategy, subject.result
    if options["view"] == "states":
        if strategy is None:
            raise InputError("view=states draws a strategy, and none is given")
        _require_room(len(strategy.states), sum(len(s.moves) for s in strategy.states), options)
        return _states(subject, strategy)
    if strategy is not None:
        marks, start = _strategy_marks(game, strategy), strategy.states[strategy.start].vertex
    elif result is not None and result.plays:
        marks, start = _play_marks(game, result.plays), result.plays[0].vertices[0]
    elif options["view"] == "played":
        raise InputError("view=played draws a strategy or a failed check, and neither is given")
    else:
        marks, start = Marks({}, {}), result.start if result and result.start else ""
    vertices: Collection[int] = range(len(game.vertices))
    edges: Collection[int] = range(game.edge_count)
    is_unreadable = game._is_partial or len(vertices) + len(edges) > _LARGEST_ARENA
    if options["view"] == "played" or (options["view"] == "auto" and marks.edges and is_unreadable):
        edges = sorted(marks.edges)
        vertices = sorted({*marks.vertices, *(game.heads[edge] for edge in edges)})
    _require_room(len(vertices), len(edges), options)
    unmarked: tuple[Role, str] = ("idle" if marks.vertices else "plain", "")
    return View(
        {v: _node(game, v, *marks.vertices.get(v, unmarked)) for v in vertices},
        [_arrow(subject, game.edge(e), *marks.edges.get(e, unmarked)) for e in edges],
        game.vertex(start) if start else game.initial,
        _caption(subject),
    )


def _caption(subject: Subject) -> list[str]:
    mission = subject.game.mission
    return caption(subject) + ([f"mission: {mission}"] if mission else [])


def _require_room(vertices: int, edges: int, options: Options) -> None:
    if vertices + edges > options.get("max_size", vertices + edges):
        raise InputError(
            f"a picture of {vertices:,} vertices and {edges:,} edges is too large to lay out: the "
            f"limit is {options['max_size']:,} in all. The option view=played draws only a "
            "strategy's part, max_size raises the limit, and the formats dot and html have none"
        )


def _node(game: Game, vertex: int, role: Role, note: str) -> Node:
    is_target = game.is_target(vertex) and game.mission.goal is None
    return Node(game.vertices[vertex], game.is_player1(vertex), is_target, role, note)


def _arrow(subject: Subject, edge: Edge, role: Role, note: str) -> Arrow:
    game, asked = subject.game, subject.strategy or subject.result
    weight = vector_text(game.in_units(edge.weight))
    label = [f"{edge.action} {weight}" if edge.action else weight]
    if game.faulty and game.faulty[edge.number]:
        label.append("fault")
    # Penalties mean nothing to a plain question, and the usual penalty of 1 goes without saying.
    matters = asked is None or asked.question.permissive
    if role == "blocked" or (matters and game.is_player1(edge.tail) and edge.penalty != game.scale):
        label.append(f"penalty {number_text(game.in_units([edge.penalty])[0])}")
    return Arrow(edge.tail, edge.head, label, role, note)


def _strategy_marks(game: Game, strategy: Strategy) -> Marks:
    states_at: dict[int, list[int]] = defaultdict(list)
    takers: dict[int, list[int]] = defaultdict(list)
    by_vertex: Cues = defaultdict(set)
    by_action: Cues = defaultdict(set)
    for number, state in enumerate(strategy.states):
        states_at[game.vertex(state.vertex)].append(number)
        for move in state.moves:
            takers[move.edge].append(number)
            by_vertex[move.next].add(state.vertex)
            by_action[move.next].add(game.actions.get(move.edge) or state.vertex)
    marks = Marks({}, {})
    for vertex, states in states_at.items():
        marks.vertices[vertex] = ("chosen", f"{len(states)} states" if len(states) > 1 else "")
        role: Role = "chosen" if game.is_player1(vertex) else "answered"
        moves_on = any(strategy.states[state].moves for state in states)
        for edge in game.edges_from(vertex) if moves_on else []:
            if edge.number in takers:
                condition = _condition(takers[edge.number], states, [by_vertex, by_action])
                marks.edges[edge.number] = (role, condition)
            elif strategy.question.permissive and game.is_player1(vertex):
                marks.edges[edge.number] = ("blocked", "")
    return marks


def _condition(takers: Sequence[int], states: Sequence[int], kinds: Sequence[Cues]) -> str:
    """When an edge is taken: by what came just before, if that decides it, or else by state."""
    others = set(states).difference(takers)
    if not others:
        return ""
    for cues in kinds:
        before = set().union(*(cues[state] for state in takers))
        if all(cues[s] for s in takers) and all(before.isdisjoint(cues[s]) for s in others):
            return f"after {listed(sorted(before))}"
    return f"in state {listed(list(map(str, takers)))}"


def _play_marks(game: Game, plays: Sequence[Play]) -> Marks:
    steps: dict[int, list[str]] = defaultdict(list)
    for place, play in enumerate(plays):
        _require_play_of(game, play)
        letter = _letter(place) if len(plays) > 1 else ""
        for step, edge in enumerate(play.edges, 1):
            steps[edge].append(f"{letter}{step}")
    return Marks(
        {game.vertex(name): ("losing", "") for play in plays for name in play.vertices},
        {edge: ("losing", f"step {listed(names, 'and')}") for edge, names in steps.items()},
    )


def _letter(place: int) -> str:
    return chr(ord("A") + place % 26) * (place // 26 + 1)


def _require_play_of(game: Game, play: Play) -> None:
    for edge, tail, head in zip(play.edges, play.vertices, play.vertices[1:], strict=False):
        ends = (game.vertex(tail), game.vertex(head))
        if not 0 <= edge < game.edge_count or (game.tails[edge], game.heads[edge]) != ends:
            raise InputError(
                f"the result is of another game: edge {edge} is not {tail} -> {head}", game.file
            )


def _states(subject: Subject, strategy: Strategy) -> View:
    game = subject.game
    nodes, arrows = {}, []
    for number, state in enumerate(strategy.states):
        vertex = game.vertex(state.vertex)
        nodes[number] = _node(game, vertex, "chosen", f"state {number}")
        role: Role = "chosen" if game.is_player1(vertex) else "answered"
        for move in state.moves:
            arrow = _arrow(subject, game.edge(move.edge), role, "")
            arrows.append(arrow._replace(tail=number, head=move.next))
    return View(nodes, arrows, strategy.start, _caption(subject))
