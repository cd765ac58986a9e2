"""The classes that plugins subclass, one for each hook."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from mwrg_core import forwards

if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace

    from mwrg_core.documents.source import Source
    from mwrg_core.hooks.comparison import Comparison
    from mwrg_core.hooks.problem import Problem, Solution
    from mwrg_core.hooks.way_back import WayBack
    from mwrg_core.model.game import Game
    from mwrg_core.model.question import Question
    from mwrg_core.model.result import Result
    from mwrg_core.model.strategy import Strategy

Options = Mapping[str, Any]
"""Options that the plugin's schema has accepted, with its defaults filled in."""


class Extension(ABC):
    """What all kinds have in common. The first line of the docstring is shown to users."""

    name: str
    options_schema: Mapping[str, Any] = {"type": "object", "additionalProperties": False}
    """A JSON Schema for the options."""
    role: str | None = None
    """A job for which mwrg takes the first such extension, as `game file` is for an exporter."""

    def missing(self) -> str | None:
        """What this installation lacks for it to work at all, and how to get that."""
        return None


class Order(Extension):
    """A way to compare cost vectors, which `--order` names."""

    @abstractmethod
    def comparison(self, question: Question) -> Comparison:
        """How vectors compare, given the question's dimensions, priority and `order_options`."""


class Solver(Extension):
    """An algorithm that finds what player 1 can ensure, which `--solver` names."""

    rank: int = 0
    """Of the solvers that can answer a question, the one of highest rank is the default."""
    orders: Collection[str] | None = ("componentwise",)
    """The orders that it knows by name, or None if it works with any `Comparison`."""
    permissive: bool = False
    """Whether it answers questions about multi-strategies."""
    question_options: Collection[str] = ()
    """The options of a `Question`, newer than plugin API 1, that it honours. Others refuse it."""
    traces: bool = False
    """Whether it can record its rounds."""
    obeys_limits: bool = False
    """Whether it heeds `Problem.should_stop`. If not, limits put it in a process of its own."""

    def refusal(self, problem: Problem) -> str | None:
        """Why it cannot answer `problem`, beyond what the attributes above say; or None."""
        return None

    @abstractmethod
    def solve(self, problem: Problem) -> Solution:
        """The minimal vectors that player 1 can ensure from `problem.start`."""


class Reduction(Extension):
    """A construction of a new game, with the way back, which `mwrg reduce` names."""

    takes_game: bool = True
    """Whether it starts from a game. If not, it reads its own input with `read`."""

    @abstractmethod
    def reduce(self, original: Any, options: Options) -> tuple[Game, WayBack]:
        """The new game and the way back. `original` is a game, or what `read` returned."""

    def read(self, source: Source) -> object:
        """The input of a reduction that does not take a game."""
        raise NotImplementedError("a reduction that takes no game must define read")

    @staticmethod
    def unused_names(game: Game, wishes: Iterable[str]) -> list[str]:
        """Names for new vertices: each wish, with primes added until nothing else has that name."""
        taken = {*game.vertices, *game.labels}
        names = []
        for name in wishes:
            while name in taken:
                name += "'"
            taken.add(name)
            names.append(name)
        return names


@dataclass(frozen=True, kw_only=True)
class Subject:
    """What an exporter writes: a game, perhaps under a verified strategy, perhaps with a result."""

    game: Game
    strategy: Strategy | None = None
    result: Result | None = None

    def played(self) -> Game:
        """The game under the strategy, with a vertex for each state; or else the game itself."""
        return self.game if self.strategy is None else forwards.played(self.game, self.strategy)


class Exporter(Extension):
    """A format that mwrg writes, which `--to` names."""

    suffix: str
    """The usual ending of the main file's name, such as `.dot`."""
    _stores_answers = False
    """Whether it writes a strategy or a result as it is stored, without a look at the game."""
    keeps_missions: bool = False
    """Whether it writes a game's mission. If not, the user is told that it is left out."""

    @abstractmethod
    def export(self, subject: Subject, options: Options) -> bytes | Mapping[str, bytes]:
        """The file's content; or several files by suffix, with `self.suffix` for the main one."""

    def export_step(self, subject: Subject) -> bytes:
        """For a format that can report a whole run: one step's part, made where the step ran."""
        raise NotImplementedError

    def export_run(self, run: Mapping[str, Any], parts: Mapping[tuple[int, int], bytes]) -> bytes:
        """One file for a run in its stored form, given the parts by place of game and of step."""
        raise NotImplementedError


class Reader(Extension):
    """A format that games are read from, which `--format` names."""

    @abstractmethod
    def recognises(self, source: Source) -> bool:
        """Whether the start of the content looks like this format. It must be quick."""

    @abstractmethod
    def read(self, sources: Sequence[Source], options: Options) -> Game:
        """The game in the files. The core applies `--from`, `--target` and `--player2` after."""

    def _companions(self, file: str) -> list[str]:
        """Files that are read too, if they exist, where a game is given as this one file."""
        return []


class Generator(Extension):
    """A seeded family of games, which `mwrg generate` names."""

    @abstractmethod
    def generate(self, seed: int, options: Options) -> Game:
        """The same game for the same seed and options."""


class Runner(Extension):
    """A place where a pipeline's work is done, which `--runner` names."""

    @abstractmethod
    def map(
        self, function: Callable[[Any], Any], tasks: Sequence[Any], options: Options
    ) -> Iterator[Any]:
        """`function` of each task, in the tasks' order. All three can be pickled.

        For a task whose worker died, it yields a `ChildProcessError` that says how, and goes on.
        """


class Command(Extension):
    """A command: `mwrg NAME`. A name of two words, as `plugins test`, extends another command."""

    def add_arguments(self, parser: ArgumentParser) -> None:
        """Declares its arguments. `add_game_arguments` gives those for reading a game."""

    @abstractmethod
    def run(self, args: Namespace) -> int | None:
        """Does the work, and returns the exit code. None is 0."""


class Report(Extension):
    """An account of a pipeline's run, which `mwrg run --NAME FILE` writes."""

    writes_file: bool = True
    """If not, it has no flag, and only `announce` is called."""

    def render(self, run: forwards.Run, parts: Mapping[tuple[int, int], bytes]) -> bytes:
        """The file's content. `parts` has what `part` gave, by place of game and of step."""
        raise NotImplementedError("a report that writes a file must define render")

    def part(self, subject: Subject) -> bytes | None:
        """What it needs to know of a step's game and result, made where the step ran."""
        return None

    def announce(self, step: forwards.StepRun) -> str | None:
        """A line for standard error as a step ends. `mwrg run` asks every report."""
        return None


KINDS = (Order, Solver, Reduction, Exporter, Reader, Generator, Runner, Command, Report)
