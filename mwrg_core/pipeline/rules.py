"""What can be known to be wrong with a step or a game's options before any game is read."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any, TypeVar

from mwrg_core.api.choice import unsupported
from mwrg_core.api.export import exporter_for
from mwrg_core.api.memory import parse_size
from mwrg_core.files.source import Source
from mwrg_core.model.question import COMPONENTWISE, PENALTY, Question
from mwrg_core.pipeline.plan import ROLES, Place, picked
from mwrg_core.pipeline.written import Written
from mwrg_core.plugin.kinds import Exporter, Extension, Order, Reader, Reduction, Solver
from mwrg_core.plugin.registry import Registry, checked_options, title

Kind = TypeVar("Kind", bound=Extension)

_EXPECTATIONS = {
    "solve": ("value", "contains", "points", "agrees_with", "no_worse_than"),
    "check": ("holds", "agrees_with"),
    "verify": ("valid",),
}
_FLAGS = ("permissive", "per_play", "all", "trace", "stats", "map_back", "epsilon")
_NEEDS = {
    "solver_options": "solver",
    "map_back": "game",
}


class Rules:
    """Checks options, and rewrites them in one form so that equal questions look equal."""

    def __init__(self, folder: Path, registry: Registry) -> None:
        self._folder = folder
        self._registry = registry
        self._options: dict[tuple[str, Place | None], dict[str, Any]] = {}
        self.vertex_files: dict[Path, list[str]] = {}

    def apply_to_game(self, game: Written) -> None:
        self._roles(game)
        if "format" in game.settings:
            self._extension(game, Reader, "format", "options")
        if flags := picked(game.settings, "weights", "const"):
            game.settings["options"] = {**game.settings.get("options", {}), **flags}

    def apply_to_step(self, step: Written) -> None:
        settings = step.settings
        for key in step.expect:
            if key not in (allowed := _EXPECTATIONS.get(step.kind, ())):
                hint = f"It can expect {', '.join(allowed)}" if allowed else "It has no answer"
                raise step.error(key, f'"{key}" cannot be expected of {step.kind}. {hint}')
        for flag in _FLAGS:
            if not settings.get(flag):
                settings.pop(flag, None)
        if "out" in settings:  # As in the commands, `to` is then the format.
            _exclude(step, "to", "format", hint=' and "out"')
            _rename(step, "to", "format")
            _rename(step, "out", "to")
        for key, other in _NEEDS.items():
            _require(step, key, other)
        if "max_memory" in settings:
            with step.at("max_memory"):
                settings["max_memory"] = parse_size(settings["max_memory"])
        if "timeout" in settings:
            settings["timeout"] = float(str(settings["timeout"]))
        self._roles(step)
        _exclude(step, "of", "file", "strategy", "game", *ROLES)
        {
            "solve": self._question,
            "check": self._question,
            "verify": self._verify,
            "reduce": self._reduce,
            "export": self._export,
        }[step.kind](step)

    def _roles(self, written: Written) -> None:
        settings = written.settings
        _exclude(written, "target", "targets")
        _rename(written, "target", "targets")
        for key in ("targets", "player2"):
            if key in settings and not isinstance(settings[key], list):
                settings[key] = [settings[key]]
        if "player2_file" in settings:
            path = self._folder / settings.pop("player2_file")
            if path not in self.vertex_files:
                with written.at("player2_file"):
                    lines = re.split(r"[\r\n]", Source.read(path).text)
                self.vertex_files[path] = list(filter(None, map(str.strip, lines)))
            names = self.vertex_files[path]
            settings["player2"] = settings["player2"] + names if "player2" in settings else names
            written.places["player2"] = written.places["player2_file"]

    def _question(self, step: Written) -> None:
        settings = step.settings
        _exclude(step, "epsilon", "certificate")
        _require(step, "point", "strategy")
        _exclude(step, "map_back", "trace")
        _exclude(step, "map_back", "targets", "player2", hint=": give it to the reduce step")
        if settings.setdefault("order", COMPONENTWISE) != COMPONENTWISE and "epsilon" in settings:
            raise step.error("epsilon", "epsilon needs the componentwise order")
        if step.kind == "check":
            settings.setdefault("explain", True)
        self._extension(step, Order, "order", "order_options")
        priority = settings.get("priority", [])
        if isinstance(priority, str):
            priority = [name.strip() for name in priority.split(",")]
        settings["priority"] = priority
        with step.at("per_play" if "per_play" in settings else "priority"):
            question = Question(
                dimensions=(*dict.fromkeys(x for x in priority if x != PENALTY), PENALTY),
                order=settings["order"],
                priority=tuple(priority),
                permissive="permissive" in settings,
                per_play="per_play" in settings,
            )
        if "solver" in settings:
            solver = self._extension(step, Solver, "solver", "solver_options")
            if reason := unsupported(solver, question, "trace" in settings):
                raise step.error("solver", f"{title(solver)} cannot answer this: {reason}")

    def _verify(self, step: Written) -> None:
        if "of" not in step.settings and "file" not in step.settings:
            raise step.error(None, 'verify needs "of", an earlier step, or "file", a stored proof')

    def _reduce(self, step: Written) -> None:
        if "using" not in step.settings:
            raise step.error(None, 'reduce needs "using", the name of a reduction')
        reduction = self._extension(step, Reduction, "using", "options")
        for key in () if reduction.takes_game else picked(step.settings, "game", *ROLES):
            raise step.error(key, f'{title(reduction)} takes no game, and so no "{key}"')
        _require(step, "format", "to")
        if "to" in step.settings:
            if not Path(step.settings["to"]).suffix:
                step.settings.setdefault("format", "yaml")
            self._exporter(step, "export_options")

    def _export(self, step: Written) -> None:
        settings = step.settings
        _require(step, "point", "of")
        if "format" not in settings and "to" not in settings:
            raise step.error(None, 'export needs "format", or "to" with a known ending')
        exporter = self._exporter(step, "options")
        if "to" not in settings:
            settings["to"] = step.id + exporter.suffix
            step.places["to"] = step.place

    def _exporter(self, step: Written, options_key: str) -> Exporter:
        if "format" not in step.settings:
            with step.at("to"):
                exporter = exporter_for(Path(step.settings["to"]), None, self._registry)
            step.settings["format"] = exporter.name
        return self._extension(step, Exporter, "format", options_key)

    def _extension(self, written: Written, kind: type[Kind], key: str, options_key: str) -> Kind:
        """The extension that `key` names. Only a name is ever looked up: nothing is imported."""
        with written.at(key):
            extension = self._registry.get(kind, written.settings[key])
        place = written.places.get(options_key)
        if (title(extension), place) not in self._options:
            with written.at(options_key if place else key):
                given = written.document.conform(extension.options_schema, place) if place else {}
                self._options[title(extension), place] = checked_options(extension, given)
        written.settings[options_key] = self._options[title(extension), place]
        return extension


def _rename(written: Written, key: str, new_key: str) -> None:
    if key in written.settings:
        written.settings[new_key] = written.settings.pop(key)
        written.places[new_key] = written.places[key]


def _require(written: Written, key: str, other: str) -> None:
    if key in written.settings and other not in written.settings:
        raise written.error(key, f'"{key}" needs "{other}"')


def _exclude(written: Written, key: str, *others: str, hint: str = "") -> None:
    for other in others:
        if key in written.settings and other in written.settings:
            raise written.error(other, f'"{other}" cannot go with "{key}"{hint}')
