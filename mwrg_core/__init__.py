"""Exact answers, with proofs, for multi-weighted reachability games.

The names in `__all__` are the public API, for users and plugins alike. The modules behind them
may change. Each name is imported when it is first used, which keeps start-up short.
"""

from importlib import import_module
from typing import TYPE_CHECKING

_MODULES = {
    "api.export": "export",
    "api.generate": "generate",
    "api.load": "load_game load_result load_strategy",
    "api.reduce": "Reduced reduce",
    "api.solve": "check solve",
    "api.verify": "VerificationError load_proof verify",
    "conformance.suite": "ConformanceError check_solver",
    "errors": "InputError LimitError MwrgError PluginError",
    "exact": "Bound Number Point Vector number_text parse_number",
    "files.document": "Document",
    "files.jsontext": "json_text",
    "files.source": "Source",
    "model.builder": "GameBuilder",
    "model.controller": "Controller NoMoveError",
    "model.game": "Edge Game",
    "model.proofs": "Certificate CounterStrategy Verdict",
    "model.question": "Question",
    "model.result": "Play Result",
    "model.strategy": "Move State Strategy",
    "pipeline.outcome": "Run StepRun",
    "pipeline.run": "run",
    "plugin.comparison": "Budget Comparison Frontier",
    "plugin.hookspecs": "hookimpl",
    "plugin.kinds": "Exporter Generator Options Order Reader Reduction Runner Solver Subject",
    "plugin.problem": "Problem Solution Witness",
    "plugin.registry": "Registry",
    "plugin.transition_system": "TransitionSystem",
    "plugin.way_back": "WayBack",
    "text": "result_text",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}

if TYPE_CHECKING:
    from mwrg_core.api.export import export as export
    from mwrg_core.api.generate import generate as generate
    from mwrg_core.api.load import (
        load_game as load_game,
        load_result as load_result,
        load_strategy as load_strategy,
    )
    from mwrg_core.api.reduce import Reduced as Reduced, reduce as reduce
    from mwrg_core.api.solve import check as check, solve as solve
    from mwrg_core.api.verify import (
        VerificationError as VerificationError,
        load_proof as load_proof,
        verify as verify,
    )
    from mwrg_core.conformance.suite import (
        ConformanceError as ConformanceError,
        check_solver as check_solver,
    )
    from mwrg_core.errors import (
        InputError as InputError,
        LimitError as LimitError,
        MwrgError as MwrgError,
        PluginError as PluginError,
    )
    from mwrg_core.exact import (
        Bound as Bound,
        Number as Number,
        Point as Point,
        Vector as Vector,
        number_text as number_text,
        parse_number as parse_number,
    )
    from mwrg_core.files.document import Document as Document
    from mwrg_core.files.jsontext import json_text as json_text
    from mwrg_core.files.source import Source as Source
    from mwrg_core.model.builder import GameBuilder as GameBuilder
    from mwrg_core.model.controller import Controller as Controller, NoMoveError as NoMoveError
    from mwrg_core.model.game import Edge as Edge, Game as Game
    from mwrg_core.model.proofs import (
        Certificate as Certificate,
        CounterStrategy as CounterStrategy,
        Verdict as Verdict,
    )
    from mwrg_core.model.question import Question as Question
    from mwrg_core.model.result import Play as Play, Result as Result
    from mwrg_core.model.strategy import Move as Move, State as State, Strategy as Strategy
    from mwrg_core.pipeline.outcome import Run as Run, StepRun as StepRun
    from mwrg_core.pipeline.run import run as run
    from mwrg_core.plugin.comparison import (
        Budget as Budget,
        Comparison as Comparison,
        Frontier as Frontier,
    )
    from mwrg_core.plugin.hookspecs import hookimpl as hookimpl
    from mwrg_core.plugin.kinds import (
        Exporter as Exporter,
        Generator as Generator,
        Options as Options,
        Order as Order,
        Reader as Reader,
        Reduction as Reduction,
        Runner as Runner,
        Solver as Solver,
        Subject as Subject,
    )
    from mwrg_core.plugin.problem import (
        Problem as Problem,
        Solution as Solution,
        Witness as Witness,
    )
    from mwrg_core.plugin.registry import Registry as Registry
    from mwrg_core.plugin.transition_system import TransitionSystem as TransitionSystem
    from mwrg_core.plugin.way_back import WayBack as WayBack
    from mwrg_core.text import result_text as result_text
else:
    __all__ = sorted(_HOMES)

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module 'mwrg_core' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"mwrg_core.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__():
        return __all__
