"""What is fuzzed. Each target has samples and a function, which may raise only `InputError`."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from fuzz import samples
from mwrg_core import Document, InputError, Reader, Source, solve, verify
from mwrg_core.api.load import Reading, game_from_sources
from mwrg_core.documents.stored import proof_from, result_in
from mwrg_core.hooks.registry import default_registry
from mwrg_dimacs.arcs import ArcFile
from mwrg_engine import exploration, twin
from mwrg_json.reading import parsed_game, scanned_game
from mwrg_packed.file import packed_file
from mwrg_pipeline.plan.reading import read_plan
from support.models import everything
from support.packed import sealed

THROUGH_STORM = ("storm",)
"""Storm parses in a process of its own, at about a second a case."""


class Target(NamedTuple):
    samples: list[dict[str, bytes]]
    run: Callable[[dict[str, bytes]], object]


def target_names():
    readers = [reader.name for reader in default_registry().all(Reader) if not reader.missing()]
    return [*readers, "recognition", "pipeline", "proofs", "packed", "results"]


def target(name, folder):
    """The target with this name. It may write to `folder`."""
    registry = default_registry()
    if name == "pipeline":
        (folder / "game.yaml").write_bytes(Path(samples.PAPER[-1].file).read_bytes())
        return Target(samples.pipeline_samples(), partial(validate_pipeline, folder))
    if name == "proofs":
        proofs = [(game, proof) for game, _, proofs in samples.answers() for proof in proofs]
        files = [{f"{Path(g.file).stem}.json": proof.to_json().encode()} for g, proof in proofs]
        return Target(files, verify_proof)
    if name == "packed":
        proofs = [(game, proof) for game, _, proofs in samples.answers() for proof in proofs]
        files = [{f"{Path(g.file).stem}.proof": packed_file(proof)[:-4]} for g, proof in proofs]
        return Target(files, verify_packed)
    if name == "results":
        results = [result for _, results, _ in samples.answers() for result in results]
        return Target([{"result.json": r.to_json().encode()} for r in results], read_result)
    if name == "recognition":
        names = [r.name for r in registry.all(Reader) if r.name not in THROUGH_STORM]
        every = [sample for name in names for sample in samples.game_samples(name, registry)]
        return Target(every, partial(read_game, None))
    return Target(samples.game_samples(name, registry), partial(read_game, name))


def read_game(format, files):
    sources = [Source(name, content) for name, content in files.items()]
    if format in ("yaml", "json"):
        compare_edge_scanner(sources[0])
    if format in ("dimacs", "raith-ehrgott"):
        compare_arc_scanner(sources[0], format)
    is_model = format in ("prism", "jani", "storm")
    game = game_from_sources(sources, Reading(format, {"max_states": 2000} if is_model else None))
    if format in ("prism", "jani"):
        compare_engines(game, sources, format)
    # A reader that lets a malformed game through would crash a solver instead.
    vertices = range(len(game.vertices))
    assert len(set(game.vertices)) == len(vertices)
    assert all(type(name) is str for name in (*game.vertices, *game.dimensions))
    roles = [*game.targets, *game.player2, *filter(None, [game.initial])]
    assert all(vertex in vertices for vertex in (*game.tails, *game.heads, *roles))
    numbers = [number for column in (*game.weights, game.penalties) for number in column]
    assert all(type(number) is int and number >= 0 for number in numbers)
    assert str(game.scale).rstrip("0") == "1"
    if format == "pddl":
        assert solve(game).value == solve(replace(game)).value  # Pruned, and whole.


def compare_engines(game, sources, format):
    """Where the native engine gives a small game, its Python twin gives the same."""
    natively = everything(game)
    if game.edge_count < 100:
        with mock.patch.object(exploration, "engine", twin):
            assert natively == everything(
                without_error(game_from_sources, sources, Reading(format))
            )


def compare_edge_scanner(source):
    """Where the native scanner gives a game, the Python reader gives the same."""
    if game := scanned_game(source):
        assert game == without_error(parsed_game, source)


def compare_arc_scanner(source, format):
    file = ArcFile(source, format)
    if scanned := file.scanned_rows():
        parsed = without_error(file.parsed_rows)
        assert (scanned.first_id, scanned.spellings) == (parsed.first_id, parsed.spellings)
        columns = [[list(c) for c in (a.tails, a.heads, *a.weights)] for a in (scanned, parsed)]
        assert columns[0] == columns[1]


def without_error(read, *arguments):
    try:
        return read(*arguments)
    except InputError as error:
        raise AssertionError(f"only the native scanner accepts this: {error}") from None


def validate_pipeline(folder, files):
    (folder / "pipeline.yaml").write_bytes(files["pipeline.yaml"])
    read_plan(folder / "pipeline.yaml", folder / "out", default_registry())


def verify_proof(files):
    ((name, content),) = files.items()
    game = next(game for game in samples.PAPER if Path(game.file).stem == Path(name).stem)
    verify(game, proof_from(Source(name, content))).to_json()


def verify_packed(files):
    """With a right checksum, a change reaches the readers behind it."""
    verify_proof({name: sealed(content) for name, content in files.items()})


def read_result(files):
    result_in(Document.parse(Source("result.json", files["result.json"]))).to_json()
