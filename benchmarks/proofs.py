"""Proofs: whole commands, as multiples of a plain solve of the same game."""

import json
import os
import subprocess
from collections.abc import Callable, Iterator, Sequence

from benchmarks.bench import Bench, Instance, _driver
from benchmarks.measure import FailureError, Program, Sample
from benchmarks.rows import Figure, Row, time_ratio

WIND = 0.3
GAME_ALONE = "the game alone"


class Commands:
    """The commands for one question about one game, whose certificate is written at once."""

    def __init__(self, bench: Bench, game: Instance, *question: str) -> None:
        self._bench, self._game, self._question = bench, game, question
        self.certificate = game.file("c.proof")
        solved = _output(self._words("solve", "--json", "--certificate", self.certificate))
        self.frontier: list[list[int]] = json.loads(solved)["value"]
        self.labels = int(_output(_driver("proving", "labels", self.certificate)))

    def row(self, title: str, target: float, *words: str, code: int = 0, more: bool = False) -> Row:
        """With `more`, it also has the memory that the command takes for each label."""
        programs = [self._timed("mwrg", code, *words), self._timed("solve", 0, "solve")]
        figures = [time_ratio("solve", target)]
        if more:
            programs.append(self._bench.reader(GAME_ALONE, "mwrg", self._game.file("all.gr")))
            figures.append(Figure("bytes a label", self._memory, (GAME_ALONE,), 16))
        if more and "--certificate" in words:
            size = os.path.getsize(self.certificate) / self.labels
            figures.append(Figure("bytes a label on disk", lambda _: size, target=4))
        return Row(
            title=f"{title}, {self.labels:,} labels",
            games=[programs],
            figures=figures,
            agree=None,
            runs=self._bench.runs(3),
            cap=self._bench.cap(),
        )

    def _memory(self, ours: Sample, game: Sample) -> float:
        return (ours.megabytes - game.megabytes) * 1e6 / self.labels

    def _timed(self, name: str, code: int, *words: str) -> Program:
        return Program(name, _driver("proving", "time", str(code), *self._words(*words)))

    def _words(self, command: str, *more: str) -> list[str]:
        player2, source, target = self._game.query
        roles = "--player2-file", player2, "--from", source, "--target", target
        asked = () if command == "verify" else self._question
        return [self._bench.solve()[0], command, self._game.file("all.gr"), *more, *roles, *asked]


def _output(command: Sequence[str]) -> bytes:
    done = subprocess.run(command, stdout=subprocess.PIPE)
    if done.returncode:
        raise FailureError(f"a certificate could not be prepared: exit {done.returncode}")
    return done.stdout


def proofs(bench: Bench) -> Iterator[Row]:
    """Each command that writes or checks a packed proof, with two weights."""
    side = bench.size(260, 8)
    game = bench.grid(side, WIND, bench.seeds(1)[0])
    commands = Commands(bench, game)
    x, y = commands.frontier[len(commands.frontier) // 2]
    certificate, other = commands.certificate, game.file("other.proof")
    yield commands.row(f"certificate, side {side}", 5, "solve", "--certificate", other, more=True)
    yield commands.row("verifying it", 2, "verify", certificate, more=True)
    yield commands.row("strategy", 3, "solve", "--strategy", other, "--point", f"{x},{y}")
    misses = {"by 1": f"{x},{y - 1}", "by a tenth": f"{x * 9 // 10},{y * 9 // 10}"}
    for miss, bound in [*misses.items()][: bench.size(2, 1)]:
        words = "check", "--bound", bound, "--strategy", other
        yield commands.row(f"a bound that fails {miss}", 4, *words, code=1)


def checking(bench: Bench) -> Iterator[Row]:
    """Verifying a certificate of a million labels, with more weights or a permissive question."""
    games = [(3, 36, False), (4, 21, False), (1, 110, True), (2, 32, True)]
    for dimensions, side, permissive in bench.size(games, [(2, 4, True)]):
        game = bench.grid(side, WIND, bench.seeds(1)[0], dimensions)
        commands = Commands(bench, game, *["--permissive"] * permissive)
        costs = f"{dimensions} weight{'s' * (dimensions > 1)}{' and the penalty' * permissive}"
        title = f"{costs}, side {side}"
        yield commands.row(title, 5, "verify", commands.certificate)


CASES: list[Callable[[Bench], Iterator[Row]]] = [proofs, checking]
