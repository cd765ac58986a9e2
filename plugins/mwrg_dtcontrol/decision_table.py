"""Writing a strategy as dtControl's table: state variables, the memory, and a decision a row."""

import re
from collections.abc import Mapping, Sequence

from mwrg_core import Game, InputError, Subject, TransitionSystem

# The C code that dtControl writes compares single-precision floats halfway between two values.
_EXACT_BELOW = 2**23
_VALUE = re.compile(r"((?<![\w.])-\d{1,7}|\d{1,7}|\b(?:[Tt]rue|[Ff]alse)\b)", re.ASCII)
_VARIABLE = re.compile(r"([A-Za-z]\w{0,39})\s*=\s*\Z", re.ASCII)
_TRUTH = {"true": 1, "false": 0}


def table_files(subject: Subject) -> dict[str, bytes]:
    game, strategy = subject.game, subject.strategy
    if strategy is None:
        raise InputError("a dtControl table is a controller, so it needs a strategy", game.file)
    system = TransitionSystem(subject)
    decisions = [
        (state, step.edge)
        for state, vertex in enumerate(system.vertices)
        if game.is_player1(vertex)
        for step in system.steps(state)
    ]
    if not decisions:
        raise InputError(
            "player 1 never moves under this strategy, and dtControl cannot read an empty table",
            game.file,
        )
    vertices = sorted({system.vertices[state] for state, _ in decisions})
    columns, values = _state_variables(game, vertices)
    actions = _actions(game, vertices)
    rows = [
        (
            *values[system.vertices[state]],
            system.memory[state],
            actions[game.actions[edge]] if actions else _number(game, edge),
        )
        for state, edge in decisions
    ]
    if max(map(max, rows)) >= _EXACT_BELOW:
        raise InputError(
            f"dtControl's numbers are exact only below {_EXACT_BELOW:,}, and this game has more "
            "vertices or edges",
            game.file,
        )
    lines = [
        "#PERMISSIVE" if strategy.question.permissive else "#NON-PERMISSIVE",
        f"#BEGIN {len(columns) + 1} 1",
        *(",".join(map(str, row)) for row in rows),
        "",
    ]
    names = system.name_map(
        x_column_names=[*columns, "memory"],
        x_values={game.vertices[vertex]: list(row) for vertex, row in values.items()},
        **({"actions": list(actions)} if actions else {}),
    )
    return {".csv": "\n".join(lines).encode(), ".csv.names.json": names}


def _state_variables(
    game: Game, vertices: Sequence[int]
) -> tuple[list[str], Mapping[int, tuple[int, ...]]]:
    """The numbers in names of one pattern, such as `x=1,y=2`; or else the vertex's own number.

    A tree over the model's own variables is smaller, and means something to its reader.
    """
    pieces = {vertex: _VALUE.split(game.vertices[vertex]) for vertex in vertices}
    values = {
        vertex: tuple(int(_TRUTH.get(text.lower(), text)) for text in parts[1::2])
        for vertex, parts in pieces.items()
    }
    pattern, *others = {tuple(parts[::2]) for parts in pieces.values()}
    if (
        others
        or len(pattern) < 2
        or len(set(values.values())) < len(vertices)
        or any(abs(value) >= _EXACT_BELOW for row in values.values() for value in row)
    ):
        return ["vertex"], {vertex: (vertex,) for vertex in vertices}
    titles = (_VARIABLE.search(text[-100:]) for text in pattern[:-1])
    return [title[1] if title else f"x_{i}" for i, title in enumerate(titles)], values


def _actions(game: Game, vertices: Sequence[int]) -> dict[str, int]:
    """A number for each action, if actions tell apart the edges at each vertex."""
    numbers: dict[str, int] = {}
    for vertex in vertices:
        edges = game.edges_from(vertex)
        actions = dict.fromkeys(edge.action for edge in edges if edge.action is not None)
        if len(actions) < len(edges):
            return {}
        for action in actions:
            numbers.setdefault(action, len(numbers))
    return numbers


def _number(game: Game, edge: int) -> int:
    """In a game that is explored on demand, each state's moves count from 0."""
    if not game._is_partial:
        return edge
    return [other.number for other in game.edges_from(game.tails[edge])].index(edge)
