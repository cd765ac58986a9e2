"""A strategy in use: a program tells it what happened, and asks it what to do."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from mwrg_core import Game, InputError, Move, MwrgError, Point, Strategy, forwards
from mwrg_core.api.verify import explicit, verified_graph
from mwrg_core.model.strategy import states_of
from mwrg_implicit.proofs import places_in

if TYPE_CHECKING:
    from mwrg_core import Registry


class NoMoveError(MwrgError):
    """A controller was asked for a move of player 1, and has none to give."""

    exit_code = 1


class Choice(Move):
    """A `Move` that also knows the program's own state that it leads to, and its action."""

    state: Any
    action: str | None

    def __repr__(self) -> str:
        return repr(Move(*self))


class Controller:
    """Follows one play under a strategy, which it verifies first.

    >>> from mwrg_core import solve
    >>> edges = [("home", "bridge", 1), ("bridge", "shop", 2), ("home", "shop", 3)]
    >>> game = Game.from_edges(edges, dimensions=["time"], initial="home", targets=["shop"])
    >>> controller = Controller(game, solve(game, permissive=True).strategy())
    >>> [move.to for move in controller.allowed()]
    ['bridge', 'shop']
    >>> controller.unavailable("bridge")
    >>> controller.observe(controller.next_move())
    >>> controller.vertex, controller.spent, controller.finished
    ('shop', (3, 0), True)
    """

    def __init__(self, game: Game, strategy: Strategy, *, registry: Registry | None = None) -> None:
        is_on_demand = game._is_implicit
        game, strategy = explicit(game, strategy, registry)
        self._game = game
        self._number: Callable[[int], int] = places_in(game) if is_on_demand else int
        """What the strategy calls an edge."""
        self._strategy, self._graph, self._worst = verified_graph(game, strategy, registry)
        self._states = states_of(self._strategy)
        self.reset()

    def reset(self) -> None:
        """Starts a new play."""
        self._state = self._strategy.start
        self._spent = (0,) * len(self._strategy.ensures)
        self._unavailable: set[int] = set()
        self._edges: list[int] = []

    @property
    def vertex(self) -> str:
        """Where the play is."""
        return self._states[self._state].vertex

    @property
    def state(self) -> Any:
        """Where the play is, as your own object if the game came from Python."""
        return self._objects.get(self.vertex, self.vertex)

    @cached_property
    def _objects(self) -> dict[str, Any]:
        return dict(zip(*self._game._objects, strict=False))

    @property
    def finished(self) -> bool:
        """Whether the play has reached a target, or completed the mission."""
        return not self._graph[self._state]

    @property
    def turn(self) -> int | None:
        """The player who moves next, 1 or 2; or None when the play is finished."""
        if self.finished:
            return None
        return 1 if self._game.is_player1(self._game.vertex(self.vertex)) else 2

    @property
    def progress(self) -> str | None:
        """In words, how far the mission has got and how many faults are left; None without one."""
        if not self._game.mission:
            return None
        start = self._states[self._strategy.start].vertex
        return forwards.progress_along(self._game, start, self._edges)[-1]

    @property
    def spent(self) -> Point:
        """The cost so far. Its penalty counts the edges that the strategy has blocked."""
        return self._game.in_units(self._spent)

    @property
    def worst_case(self) -> Point:
        """The most that the whole play can still come to, what is spent included."""
        rest = self._worst[self._state]
        return self._game.in_units(x + y for x, y in zip(self._spent, rest, strict=True))

    def allowed(self) -> tuple[Choice, ...]:
        """The moves that may come next, for either player, less those that are unavailable.

        Each is a `Move`, and also has the `state` that it leads to, and its `action`.
        """
        return tuple(self._choice(m) for m in self._moves if m.edge not in self._unavailable)

    def next_move(self) -> Choice:
        """Of player 1's allowed moves, the one whose worst case is least, dimension by priority.

        This only gives advice. Call `observe` once the move has been made.
        """
        if self.finished:
            raise NoMoveError(f"the play has ended, at the target {self.vertex}")
        if self.turn == 2:
            raise NoMoveError(f"it is player 2's turn at {self.vertex}: observe that move first")
        allowed = [move for move in self._moves if move.edge not in self._unavailable]
        if not allowed:
            raise NoMoveError(
                f"no move is left at {self.vertex}: "
                f"all that the strategy allows is unavailable ({self._listed()})"
            )
        costs = {step.edge: step.cost for step in self._graph[self._state]}
        ranking = self._strategy.question.ranking

        def worst_case(move: Move) -> list[Any]:
            return [costs[move.edge][i] + self._worst[move.next][i] for i in ranking]

        return self._choice(min(allowed, key=worst_case))

    def observe(self, to: object = None, *, edge: int | None = None, action: object = None) -> None:
        """Takes note of a move by either player.

        Give a `Move`; or any of the vertex or state that it led to, its edge and its action.
        """
        meant = self._meant(to, edge, action)
        moves = [move for move in self._moves if move.edge in meant]
        if not moves:
            raise InputError(self._why_not(to, edge, action, exists=bool(meant)))
        if len(moves) > 1:
            edges = " and ".join(str(self._number(move.edge)) for move in moves)
            way = f"are both {action}" if to is None else f"lead from {self.vertex} to {to}"
            raise InputError(f"edges {edges} {way}: say which, with edge=")
        step = next(step for step in self._graph[self._state] if step.edge == moves[0].edge)
        self._spent = tuple(x + y for x, y in zip(self._spent, step.cost, strict=True))
        self._state = step.next
        self._edges.append(step.edge)
        self._unavailable = set()

    def unavailable(
        self, to: object = None, *, edge: int | None = None, action: object = None
    ) -> None:
        """Rules out the moves that are named, as for `observe`, until the play moves on.

        The guarantee holds as long as one allowed move is left.
        """
        meant = self._meant(to, edge, action)
        if not meant:
            raise InputError(self._why_not(to, edge, action, exists=False))
        self._unavailable.update(meant)

    @property
    def _moves(self) -> tuple[Move, ...]:
        return self._states[self._state].moves

    def _choice(self, move: Move) -> Choice:
        choice = Choice(self._number(move.edge), move.to, move.next)
        choice.state = self._objects.get(move.to, move.to)
        choice.action = self._game.actions.get(move.edge)
        return choice

    def _meant(self, to: object, edge: int | None, action: object) -> set[int]:
        """The game's edges from here that fit. A vertex's name comes before a state."""
        if isinstance(to, Move):
            edge, to = to.edge, to.to
        if to is None and edge is None and action is None:
            raise InputError("name a move: give the vertex that it leads to, edge= or action=")
        game = self._game
        heads = {
            e.number: game.vertices[e.head]
            for e in game.edges_from(game.vertex(self.vertex))
            if edge in (None, self._number(e.number))
            and (action is None or str(action) == e.action)
        }
        named = {number for number, head in heads.items() if to is None or str(to) == head}
        return named or {n for n, head in heads.items() if self._objects.get(head, head) == to}

    def _why_not(self, to: object, edge: int | None, action: object, exists: bool) -> str:
        if self.finished:
            return f"the play has ended, at the target {self.vertex}"
        name, number = (to.to, to.edge) if isinstance(to, Move) else (to, edge)
        what = "edge" if number is None else f"edge {number}"
        what += f" from {self.vertex}" + ("" if name is None else f" to {name}")
        what += "" if action is None else f" with the action {action}"
        cause = f"there is no {what}"
        if exists:
            spent = f"player 2 has no fault left for the {what}"
            cause = f"the strategy blocks the {what}" if self.turn == 1 else spent
        return f"{cause}. The moves here: {self._listed()}"

    def _listed(self) -> str:
        return ", ".join(f"edge {self._number(move.edge)} to {move.to}" for move in self._moves)

    def __repr__(self) -> str:
        return f"<Controller at {self.vertex}, having spent {self.spent}>"
