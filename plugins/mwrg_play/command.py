"""The dialogue, in which the person picks moves and watches the budget."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import redirect_stdout, suppress

from mwrg_core import (
    Controller,
    Game,
    InputError,
    Move,
    Point,
    Strategy,
    add_game_arguments,
    game_from_arguments,
    load_strategy,
    number_text,
)
from mwrg_core.api.solve import value_of
from mwrg_core.api.verify import explicit
from mwrg_core.base.errors import did_you_mean
from mwrg_core.base.exact import difference
from mwrg_core.base.terminal import printable, table
from mwrg_core.cli.arguments import (
    add_question_arguments,
    inquiry_from,
    question_options,
    vector_argument,
)
from mwrg_core.limits.allowance import Limits
from mwrg_core.model.question import COMPONENTWISE, set_options
from mwrg_core.model.vectors import describe

_HELP = "Type a vertex or a number in brackets. undo takes your last move back, and quit ends."


def add_arguments(parser: ArgumentParser) -> None:
    add_game_arguments(parser)
    add = parser.add_argument
    add("--strategy", metavar="FILE", help="the strategy to play against (default: solve first)")
    add("--point", metavar="X,Y", help="the point that player 1 aims for (default: the first)")
    add_question_arguments(parser)


def run(args: Namespace) -> int:
    limits = Limits(args.timeout, args.max_memory)
    with redirect_stdout(sys.stderr), limits.running():
        game = game_from_arguments(args)
        session = _Session(*explicit(game, _strategy(game, args, limits)))
    if sys.stdin.isatty():
        with suppress(ImportError):
            import readline  # noqa: F401 - gives `input` its line editing
    session.play()
    return 0


def _strategy(game: Game, args: Namespace, limits: Limits) -> Strategy:
    if args.strategy is None:
        result = value_of(inquiry_from(args, game, limits, wants_strategy=True))
        return result.strategy(vector_argument(args.point))
    if args.point or set_options(question_options(args)):
        raise InputError("a strategy file states its own question and point: give only --strategy")
    return load_strategy(args.strategy)


class _Session:
    def __init__(self, game: Game, strategy: Strategy) -> None:
        self._game = game
        self._strategy = strategy
        self._names = strategy.question.dimensions
        self._limits_each = strategy.question.order == COMPONENTWISE
        """Under other orders, a dimension may pass the promised point if another stays below."""
        self._controller = Controller(game, strategy)
        self._moves: list[Move] = []
        self._own_turns: list[int] = []
        """How many moves had been made at each of the person's choices."""

    def play(self) -> None:
        controller, question = self._controller, self._strategy.question
        promise = describe(self._strategy.ensures, self._names, " <= ")
        if not self._limits_each:
            order = ", then ".join(question.priority) or question.order
            promise = f"{describe(self._strategy.ensures, self._names)} or better (by {order})"
        _show(f"Player 1 ensures {promise} from {controller.vertex}. You are player 2.")
        if question.permissive:
            _show("You also pick among the moves that player 1 allows.")
        if question.mission:
            _show(f"The mission: {question.mission}.")
        _show(_HELP)
        while not controller.finished:
            moves = controller.allowed()
            if len(moves) == 1:
                self._make(moves[0], "player 1" if controller.turn == 1 else "your only move")
            elif not self._offer(moves):
                _show(f"Stopped at {controller.vertex}.")
                return
        spent = describe(controller.spent, self._names)
        kept = "as promised" if self._limits_each else f"which keeps the promise of {promise}"
        end = "completes the mission at" if question.mission else "reaches the target"
        _show(f"\nPlayer 1 {end} {controller.vertex} with {spent}, {kept}.")

    def _make(self, move: Move, who: str) -> None:
        controller = self._controller
        tail, action = controller.vertex, self._game.actions.get(move.edge)
        before = controller.progress
        controller.observe(move)
        self._moves.append(move)
        step = f"{who}: {tail} -> {move.to}" + (f" ({action})" if action else "")
        _show(f"{step}   spent: {self._budget(controller.spent)}")
        if controller.progress != before:
            _show(f"  {controller.progress}")

    def _budget(self, spent: Point) -> str:
        if not self._limits_each:
            return describe(spent, self._names)
        return ", ".join(
            f"{name} {number_text(x)} of {number_text(most)}"
            for name, x, most in zip(self._names, spent, self._strategy.ensures, strict=True)
        )

    def _offer(self, moves: Sequence[Move]) -> bool:
        """Lets the person choose or undo. False if they leave."""
        controller, game = self._controller, self._game
        pairs = zip(self._strategy.ensures, controller.spent, strict=True)
        left = describe(tuple(difference(most, x) for most, x in pairs), self._names)
        offer = "your move" if controller.turn == 2 else "player 1 allows these"
        budget = f" Player 1 has {left} left." if self._limits_each else ""
        _show(f"\nAt {controller.vertex}, {offer}.{budget}")
        if progress := controller.progress:
            _show(f"{progress[0].upper()}{progress[1:]}.")
        rows = [["", "to", *game.dimensions]]
        for number, move in enumerate(moves, 1):
            edge = game.edge(move.edge)
            to = f"{move.to} ({edge.action})" if edge.action else move.to
            to += (
                ", a fault"
                if controller.turn == 2 and game.faulty and game.faulty[move.edge]
                else ""
            )
            rows.append([f"  [{number}]", to, *map(number_text, game.in_units(edge.weight))])
        print(table(rows, 2))
        while (typed := _ask()) is not None:
            if chosen := _chosen(typed, moves):
                if len(chosen) == 1:
                    self._own_turns.append(len(self._moves))
                    self._make(chosen[0], "you")
                    return True
                _show(f"Several edges lead to {typed}: type a number in brackets.")
            elif typed.lower() in ("quit", "q", "exit"):
                break
            elif typed.lower() not in ("undo", "u"):
                hint = did_you_mean(typed, (move.to for move in moves))
                _show(f'No move leads to "{typed}".{hint}\n{_HELP}' if typed else _HELP)
            elif self._own_turns:
                self._go_back(self._own_turns.pop())
                return True
            else:
                _show("You have made no move yet.")
        return False

    def _go_back(self, count: int) -> None:
        del self._moves[count:]
        self._controller.reset()
        for move in self._moves:
            self._controller.observe(move)


def _chosen(typed: str, moves: Sequence[Move]) -> list[Move]:
    """A vertex's name wins over a bare number, and `[2]` is always the second move."""
    named = [move for move in moves if move.to == typed]
    numbered = [move for n, move in enumerate(moves, 1) if typed in (str(n), f"[{n}]")]
    return numbered if typed.startswith("[") and numbered else named or numbered


def _ask() -> str | None:
    try:
        typed = input("> ")
    except EOFError:
        print()
        return None
    except KeyboardInterrupt:
        print()
        raise
    if not sys.stdin.isatty():  # A terminal has shown it already.
        _show(typed)
    return typed.strip()


def _show(text: str) -> None:
    print(*map(printable, text.split("\n")), sep="\n")
