"""What can be known to be wrong with a step or a game's options before any game is read."""

from pathlib import Path
from typing import Any, TypeVar

from mwrg_core import Exporter, Order, Question, Reader, Reduction, Registry, Solver
from mwrg_core.api.export import exporter_for, game_format
from mwrg_core.api.load import load_vertex_file
from mwrg_core.hooks.calling import checked_options, title
from mwrg_core.hooks.kinds import Extension
from mwrg_core.limits.memory import parse_size
from mwrg_core.model.question import COMPONENTWISE, OPTIONS, PENALTY, set_options
from mwrg_core.model.roles import VertexFile
from mwrg_core.solving.choice import unsupported
from mwrg_pipeline.plan.drafts import ROLES, Draft, picked
from mwrg_pipeline.plan.steps import Place

Kind = TypeVar("Kind", bound=Extension)

_EXPECTATIONS = {
    "solve": ("value", "contains", "points", "agrees_with", "no_worse_than"),
    "check": ("holds", "agrees_with"),
    "verify": ("valid", "ensures"),
}
_FLAGS = ("all", "trace", "stats", "trust_solver", "map_back", "epsilon")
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
        self.vertex_files: dict[Path, VertexFile] = {}

    def apply_to_game(self, game: Draft) -> None:
        self._roles(game)
        if "format" in game.settings:
            self._extension(game, Reader, "format", "options")
        if flags := picked(game.settings, "weights", "const"):
            game.settings["options"] = {**game.settings.get("options", {}), **flags}

    def apply_to_step(self, step: Draft) -> None:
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

    def _roles(self, draft: Draft) -> None:
        settings = draft.settings
        _exclude(draft, "target", "targets")
        _rename(draft, "target", "targets")
        for key in ("targets", "player2", "avoid"):
            if key in settings and not isinstance(settings[key], list):
                settings[key] = [settings[key]]
        if "player2_file" in settings:
            path = self._folder / settings["player2_file"]
            if path not in self.vertex_files:
                with draft.at("player2_file"):
                    self.vertex_files[path] = load_vertex_file(path)
            settings["player2_file"] = self.vertex_files[path]

    def _question(self, step: Draft) -> None:
        settings = step.settings
        _exclude(step, "epsilon", "certificate")
        _require(step, "point", "strategy")
        _exclude(step, "map_back", "trace")
        _exclude(step, "map_back", *ROLES[1:], hint=": give it to the reduce step")
        if settings.setdefault("order", COMPONENTWISE) != COMPONENTWISE and "epsilon" in settings:
            raise step.error("epsilon", "epsilon needs the componentwise order")
        self._extension(step, Order, "order", "order_options")
        for name, rule in OPTIONS.items():
            if rule["type"] == "array" and isinstance(settings.get(name), str):
                settings[name] = [part.strip() for part in settings[name].split(",")]
        options = set_options(settings)
        named = dict.fromkeys(x for x in options.get("priority", ()) if x != PENALTY)
        with step.at("per_play" if "per_play" in options else "priority"):
            question = Question(dimensions=(*named, PENALTY), **options)
        if "solver" in settings:
            solver = self._extension(step, Solver, "solver", "solver_options")
            if reason := unsupported(solver, question, "trace" in settings):
                raise step.error("solver", f"{title(solver)} cannot answer this: {reason}")

    def _verify(self, step: Draft) -> None:
        if "of" not in step.settings and "file" not in step.settings:
            raise step.error(None, 'verify needs "of", an earlier step, or "file", a stored proof')

    def _reduce(self, step: Draft) -> None:
        if "using" not in step.settings:
            raise step.error(None, 'reduce needs "using", the name of a reduction')
        reduction = self._extension(step, Reduction, "using", "options")
        for key in () if reduction.takes_game else picked(step.settings, "game", *ROLES):
            raise step.error(key, f'{title(reduction)} takes no game, and so no "{key}"')
        _require(step, "format", "to")
        if "to" in step.settings:
            with step.at("format" if "format" in step.settings else "to"):
                path, format = Path(step.settings["to"]), step.settings.get("format")
                step.settings["format"] = game_format(path, format, self._registry)
            self._extension(step, Exporter, "format", "export_options")

    def _export(self, step: Draft) -> None:
        settings = step.settings
        _require(step, "point", "of")
        if "format" not in settings and "to" not in settings:
            raise step.error(None, 'export needs "format", or "to" with a known ending')
        if "format" not in settings:
            with step.at("to"):
                settings["format"] = exporter_for(Path(settings["to"]), None, self._registry).name
        exporter = self._extension(step, Exporter, "format", "options")
        if "to" not in settings:
            settings["to"] = step.id + exporter.suffix
            step.places["to"] = step.place

    def _extension(self, draft: Draft, kind: type[Kind], key: str, options_key: str) -> Kind:
        """The extension that `key` names. Only a name is ever looked up: nothing is imported."""
        with draft.at(key):
            extension = self._registry.get(kind, draft.settings[key])
        place = draft.places.get(options_key)
        if (title(extension), place) not in self._options:
            with draft.at(options_key if place else key):
                given = draft.document.conform(extension.options_schema, place) if place else {}
                self._options[title(extension), place] = checked_options(extension, given)
        draft.settings[options_key] = self._options[title(extension), place]
        return extension


def _rename(draft: Draft, key: str, new_key: str) -> None:
    if key in draft.settings:
        draft.settings[new_key] = draft.settings.pop(key)
        draft.places[new_key] = draft.places[key]


def _require(draft: Draft, key: str, other: str) -> None:
    if key in draft.settings and other not in draft.settings:
        raise draft.error(key, f'"{key}" needs "{other}"')


def _exclude(draft: Draft, key: str, *others: str, hint: str = "") -> None:
    for other in others:
        if key in draft.settings and other in draft.settings:
            raise draft.error(other, f'"{other}" cannot go with "{key}"{hint}')
