"""Exact answers, with proofs, for multi-weighted reachability games.

The names in `__all__` are the public API, for users and plugins alike. The modules behind them
may change. Each name is imported when it is first used, which keeps start-up short.
"""

from importlib import import_module
from typing import TYPE_CHECKING

_MODULES = {
    "api.export": "export",
    "api.load": "load_game load_proof load_result load_strategy",
    "api.reduce": "Reduced reduce",
    "api.solve": "check solve",
    "api.verify": "VerificationError verify",
    "base.errors": "InputError LimitError MwrgError PluginError",
    "base.exact": "Bound Number Point Vector number_text parse_number",
    "base.json_text": "json_text",
    "cli.arguments": "add_game_arguments game_from_arguments",
    "documents.document": "Document",
    "documents.source": "Source",
    "forwards": (
        "ConformanceError Controller ImplicitGame NoMoveError Run StepRun TransitionSystem "
        "check_solver generate run"
    ),
    "hooks.comparison": "Budget Comparison Frontier",
    "hooks.kinds": (
        "Command Exporter Generator Options Order Reader Reduction Report Runner Solver Subject"
    ),
    "hooks.problem": "Problem Solution Witness",
    "hooks.registry": "Registry",
    "hooks.specs": "hookimpl",
    "hooks.way_back": "WayBack",
    "limits.allowance": "checkpoint",
    "model.builder": "GameBuilder",
    "model.game": "Edge Game",
    "model.mission": "Mission",
    "model.proofs": "Certificate CounterStrategy Verdict",
    "model.question": "Question",
    "model.result": "Play Result",
    "model.strategy": "Move State Strategy",
    "model.text": "result_text",
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names.split()}

if TYPE_CHECKING:
    from mwrg_core.api.export import export as export
    from mwrg_core.api.load import (
        load_game as load_game,
        load_proof as load_proof,
        load_result as load_result,
        load_strategy as load_strategy,
    )
    from mwrg_core.api.reduce import Reduced as Reduced, reduce as reduce
    from mwrg_core.api.solve import check as check, solve as solve
    from mwrg_core.api.verify import VerificationError as VerificationError, verify as verify
    from mwrg_core.base.errors import (
        InputError as InputError,
        LimitError as LimitError,
        MwrgError as MwrgError,
        PluginError as PluginError,
    )
    from mwrg_core.base.exact import (
        Bound as Bound,
        Number as Number,
        Point as Point,
        Vector as Vector,
        number_text as number_text,
        parse_number as parse_number,
    )
    from mwrg_core.base.json_text import json_text as json_text
    from mwrg_core.cli.arguments import (
        add_game_arguments as add_game_arguments,
        game_from_arguments as game_from_arguments,
    )
    from mwrg_core.documents.document import Document as Document
    from mwrg_core.documents.source import Source as Source
    from mwrg_core.forwards import (
        ConformanceError as ConformanceError,
        Controller as Controller,
        ImplicitGame as ImplicitGame,
        NoMoveError as NoMoveError,
        Run as Run,
        StepRun as StepRun,
        TransitionSystem as TransitionSystem,
        check_solver as check_solver,
        generate as generate,
        run as run,
    )
    from mwrg_core.hooks.comparison import (
        Budget as Budget,
        Comparison as Comparison,
        Frontier as Frontier,
    )
    from mwrg_core.hooks.kinds import (
        Command as Command,
        Exporter as Exporter,
        Generator as Generator,
        Options as Options,
        Order as Order,
        Reader as Reader,
        Reduction as Reduction,
        Report as Report,
        Runner as Runner,
        Solver as Solver,
        Subject as Subject,
    )
    from mwrg_core.hooks.problem import Problem as Problem, Solution as Solution, Witness as Witness
    from mwrg_core.hooks.registry import Registry as Registry
    from mwrg_core.hooks.specs import hookimpl as hookimpl
    from mwrg_core.hooks.way_back import WayBack as WayBack
    from mwrg_core.limits.allowance import checkpoint as checkpoint
    from mwrg_core.model.builder import GameBuilder as GameBuilder
    from mwrg_core.model.game import Edge as Edge, Game as Game
    from mwrg_core.model.mission import Mission as Mission
    from mwrg_core.model.proofs import (
        Certificate as Certificate,
        CounterStrategy as CounterStrategy,
        Verdict as Verdict,
    )
    from mwrg_core.model.question import Question as Question
    from mwrg_core.model.result import Play as Play, Result as Result
    from mwrg_core.model.strategy import Move as Move, State as State, Strategy as Strategy
    from mwrg_core.model.text import result_text as result_text
else:
    __all__ = sorted(_HOMES)

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module 'mwrg_core' has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"mwrg_core.{_HOMES[name]}"), name)
        return globals()[name]

    def __dir__():
        return __all__
