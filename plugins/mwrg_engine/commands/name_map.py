"""Giving an exported model its names back, with the map that was written beside it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from mwrg_core import Document, Game, GameBuilder, InputError, Source


class NameMap:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._data = Document.parse(source).conform("states")
        if self._data["under_strategy"]:
            raise source.error(
                "this is the map of a game under a strategy, whose states are not its vertices: "
                "read the model without it"
            )

    def identifiers(self, dimensions: Sequence[str] | None) -> list[str]:
        """The reward structures for these of the user's dimensions, or for all."""
        by_name = {name: identifier for identifier, name in self._data["dimensions"].items()}
        for name in dimensions or ():
            if name not in by_name:
                cause = f'no dimension is named "{name}". There are: {", ".join(by_name)}'
                raise self._source.error(cause)
        return [by_name[name] for name in dimensions or by_name]

    def restore(self, model: Game) -> Game:
        """The weights and targets are the model's. The map adds what a model cannot hold."""
        data, states = self._data, self._data["states"]
        names = [state["vertex"] for state in states]
        numbers = [self._state_number(name) for name in model.vertices]
        in_model = {
            (edge.action, numbers[edge.tail], numbers[edge.head]): model.in_units(edge.weight)
            for edge in model.edges()
            if not (edge.action or "").startswith("stay")
        }
        moves = [(move, tail) for tail, state in enumerate(states) for move in state["moves"]]
        moves.sort(key=lambda pair: pair[0]["edge"])
        in_map = [(f"e{move['edge']}", tail, move["next"]) for move, tail in moves]
        targets = frozenset(numbers[vertex] for vertex in model.targets)
        mentioned = [data["start"], *targets, *(head for _, _, head in in_map)]
        is_whole = len(set(names)) == len(names) > max(mentioned)
        if not is_whole or len(in_map) != len(in_model) or set(in_map) != in_model.keys():
            raise self._mismatch()
        builder = GameBuilder([data["dimensions"][name] for name in model.dimensions])
        for name in names:
            builder.add_vertex(name)
        has_all_dimensions = model.dimensions == tuple(data["dimensions"])
        try:
            for (move, tail), key in zip(moves, in_map, strict=True):
                head, weight = names[move["next"]], in_model[key]
                builder.add_edge(names[tail], head, weight, move.get("penalty"), move.get("action"))
            bound = data.get("bound") if has_all_dimensions else None
            game = builder.build(name=data.get("name"), bound=bound)
        except InputError as error:
            raise self._source.error(error.cause) from None
        player2 = frozenset(n for n, state in enumerate(states) if state["player"] == 2)
        return replace(game, initial=data["start"], targets=targets, player2=player2)

    def _state_number(self, name: str) -> int:
        number = re.fullmatch(r"s=(\d+)|play=s(\d+)", name)
        if number is None:
            raise self._mismatch()
        return int(number[1] or number[2])

    def _mismatch(self) -> InputError:
        return self._source.error("this name map does not fit the model's states and edges")
