"""A mission in the temporal logics of model checkers, so that they confirm it without our monitor.

Those logics speak of endless runs. An exported play stays for ever in its last state, which changes
nothing for F, G and U. Only X, and the states of chance, need care.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from mwrg_core import Game
from mwrg_missions.monitor import monitor_of
from mwrg_missions.syntax import Node, Phrase


class ExportedMission(NamedTuple):
    labels: dict[str, Callable[[int], object]]
    """The game's labels, and the mission's other names and comparisons, as tests of a vertex."""
    formula: Callable[[Mapping[str, str], str], str]
    """Given a name for each label, the mission in `prism` or in `promela`."""


def exported_mission(game: Game) -> ExportedMission:
    monitor = monitor_of(game)
    labels: dict[str, Callable[[int], object]] = {}
    for phrase, node in monitor.plain_parts():
        if (title := _title(phrase, node)) is not None:
            labels[title] = monitor.conditions.mask(phrase, node).__getitem__
    labels |= {name: members.__contains__ for name, members in game.labels.items()}

    def formula(names: Mapping[str, str], language: str) -> str:
        logic = _Promela(names) if language == "promela" else _Prism(names, 1 in game.chance)
        places = [logic.of(phrase, node) for phrase, node in monitor.avoid]
        parts = [logic.joined("G", [logic.joined("!", [place])]) for place in places]
        if monitor.goal:
            parts.insert(0, logic.from_the_first_step(logic.of(*monitor.goal)))
        return logic.joined("&", [logic.joined("F", [logic.end]), *parts])

    return ExportedMission(labels, formula)


def _title(phrase: Phrase, node: Node) -> str | None:
    if node.kind == "name" and node.word in ("true", "false"):
        return None
    return phrase.of(node) if node.parts else node.word


class _Logic:
    end: str

    def __init__(self, names: Mapping[str, str]) -> None:
        self.names = names

    def of(self, phrase: Phrase, node: Node) -> str:
        if not (node.is_temporal or node.kind in ("!", "&", "|", "->", "<->")):
            title = _title(phrase, node)
            return self.constant(node.word) if title is None else self.atom(self.names[title])
        parts = [self.of(phrase, part) for part in node.parts]
        if node.kind == "<->":
            opposites = [self.joined("!", [part]) for part in parts]
            return self.joined("|", [self.joined("&", parts), self.joined("&", opposites)])
        if node.kind == "->":
            return self.joined("|", [self.joined("!", parts[:1]), parts[1]])
        return self.joined(node.kind, parts)

    def atom(self, name: str) -> str:
        return name

    def constant(self, word: str) -> str:
        return word

    def joined(self, kind: str, parts: Sequence[str]) -> str:
        if len(parts) == 1:
            return parts[0] if kind in ("&", "&&") else f"({kind} {parts[0]})"
        return f"({f' {kind} '.join(parts)})"

    def from_the_first_step(self, formula: str) -> str:
        return formula


class _Prism(_Logic):
    """A play ends at "goal". States with the label "between" are chance's, and no steps."""

    end = '"goal"'

    def __init__(self, names: Mapping[str, str], has_chance: bool) -> None:
        super().__init__(names)
        self._has_chance = has_chance

    def atom(self, name: str) -> str:
        return f'"{name}"'

    def constant(self, word: str) -> str:
        # Under a temporal operator, Storm takes `! true` for the name of a label.
        return f'("goal" {"|" if word == "true" else "&"} (! "goal"))'

    def joined(self, kind: str, parts: Sequence[str]) -> str:
        if kind == "X":
            return f'((! "goal") & (X {self.from_the_first_step(parts[0])}))'
        if self._has_chance and kind in ("F", "G", "U"):
            met, kept = f'((! "between") & {parts[-1]})', f'("between" | {parts[0]})'
            parts = {"F": [met], "G": [kept], "U": [kept, met]}[kind]
        return super().joined(kind, parts)

    def from_the_first_step(self, formula: str) -> str:
        return f'("between" U ((! "between") & {formula}))' if self._has_chance else formula


class _Promela(_Logic):
    """Labels are variables that change with each step, and so does `odd`. SPIN itself has no X."""

    end = "goal"

    def atom(self, name: str) -> str:
        return f"at_{name}"

    def joined(self, kind: str, parts: Sequence[str]) -> str:
        if kind == "X":
            return (
                f"((odd && (odd U (!odd && {parts[0]}))) || (!odd && (!odd U (odd && {parts[0]}))))"
            )
        return super().joined({"F": "<>", "G": "[]", "&": "&&", "|": "||"}.get(kind, kind), parts)
