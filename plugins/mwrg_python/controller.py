"""A strategy in use: a program tells it what happened, and asks it what to do."""

from __future__ import annotations

from typing import TYPE_CHECKING

from mwrg_core import Game, InputError, Move, MwrgError, Point, Strategy, forwards
from mwrg_core.api.verify import verified_graph
from mwrg_core.model.strategy import states_of

if TYPE_CHECKING:
    from mwrg_core import Registry


class NoMoveError(MwrgError):
    """A controller was asked for a move of player 1, and has none to give."""

    exit_code = 1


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
        self._game = game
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

    def allowed(self) -> tuple[Move, ...]:
        """The moves that may come next, for either player, less those that are unavailable."""
        moves = self._states[self._state].moves
        return tuple(move for move in moves if move.edge not in self._unavailable)

    def next_move(self) -> Move:
        """Of player 1's allowed moves, the one whose worst case is least, dimension by priority.

        This only gives advice. Call `observe` once the move has been made.
        """
        if self.finished:
            raise NoMoveError(f"the play has ended, at the target {self.vertex}")
        if self.turn == 2:
            raise NoMoveError(f"it is player 2's turn at {self.vertex}: observe that move first")
        allowed = self.allowed()
        if not allowed:
            raise NoMoveError(
                f"no move is left at {self.vertex}: "
                f"all that the strategy allows is unavailable ({self._listed()})"
            )
        costs = {step.edge: step.cost for step in self._graph[self._state]}
        ranking = self._strategy.question.ranking
        return min(
            allowed,
            key=lambda move: [costs[move.edge][i] + self._worst[move.next][i] for i in ranking],
        )

    def observe(self, to: object = None, *, edge: int | None = None) -> None:
        """Takes note of a move by either player: a `Move`, the vertex it led to, or its edge."""
        moves = self._matching(to, edge)
        if not moves:
            raise InputError(self._why_not(to, edge))
        if len(moves) > 1:
            edges = " and ".join(str(move.edge) for move in moves)
            raise InputError(
                f"edges {edges} lead from {self.vertex} to {to}: say which, with edge="
            )
        step = next(step for step in self._graph[self._state] if step.edge == moves[0].edge)
        self._spent = tuple(x + y for x, y in zip(self._spent, step.cost, strict=True))
        self._state = step.next
        self._edges.append(step.edge)
        self._unavailable = set()

    def unavailable(self, to: object = None, *, edge: int | None = None) -> None:
        """Rules out a move, or every move to a vertex, until the play moves on.

        The guarantee holds as long as one allowed move is left.
        """
        moves = self._matching(to, edge)
        if not moves and not self._exists(to, edge):
            raise InputError(self._why_not(to, edge))
        self._unavailable.update(move.edge for move in moves)

    def _matching(self, to: object, edge: int | None) -> list[Move]:
        moves = self._states[self._state].moves
        return [move for move in moves if _is_meant(move.edge, move.to, to, edge)]

    def _exists(self, to: object, edge: int | None) -> bool:
        game = self._game
        edges = game.edges_from(game.vertex(self.vertex))
        return any(_is_meant(e.number, game.vertices[e.head], to, edge) for e in edges)

    def _why_not(self, to: object, edge: int | None) -> str:
        if self.finished:
            return f"the play has ended, at the target {self.vertex}"
        name, number = (to.to, to.edge) if isinstance(to, Move) else (to, edge)
        what = "edge" if number is None else f"edge {number}"
        what += f" from {self.vertex}" + ("" if name is None else f" to {name}")
        cause = f"there is no {what}"
        if self._exists(to, edge):
            spent = f"player 2 has no fault left for the {what}"
            cause = f"the strategy blocks the {what}" if self.turn == 1 else spent
        return f"{cause}. The moves here: {self._listed()}"

    def _listed(self) -> str:
        moves = self._states[self._state].moves
        return ", ".join(f"edge {move.edge} to {move.to}" for move in moves)

    def __repr__(self) -> str:
        return f"<Controller at {self.vertex}, having spent {self.spent}>"


def _is_meant(number: int, head: str, to: object, edge: int | None) -> bool:
    if isinstance(to, Move):
        return (to.edge, to.to) == (number, head)
    if to is None and edge is None:
        raise InputError("name a move: give the vertex that it leads to, or edge=")
    return edge in (None, number) and (to is None or str(to) == head)
