"""What each kind of step does, in a worker."""

from __future__ import annotations

import logging
from dataclasses import replace

from mwrg_core.api.export import exported_files
from mwrg_core.api.verify import Proof, VerificationError, verify
from mwrg_core.errors import LimitError, MwrgError
from mwrg_core.files.answers import strategy_in
from mwrg_core.files.document import Document
from mwrg_core.files.proofs import proof_in
from mwrg_core.model.game import Game
from mwrg_core.model.result import Result
from mwrg_core.model.strategy import Strategy
from mwrg_core.pipeline.plan import Query, Step
from mwrg_core.pipeline.session import Session
from mwrg_core.pipeline.task import Failure, Performed, opened
from mwrg_core.plugin.kinds import Exporter, Subject
from mwrg_core.plugin.registry import blamed
from mwrg_core.text import CANNOT_WIN

_log = logging.getLogger("mwrg")


def perform(session: Session, step: Step) -> Performed:
    """Never raises: whatever goes wrong is this step's failure alone."""
    done = Performed()
    work = {"verify": _verify, "reduce": _reduce, "export": _export}.get(step.kind, _ask)
    try:
        work(session, step, done)
    except MwrgError as error:
        done.failure = Failure.of(error)
        done.is_unreadable = error is session.unreadable
    except MemoryError:
        done.failure = Failure.of(LimitError("memory ran out"))
    except Exception as error:
        done.failure = Failure.of(MwrgError(f"mwrg itself failed: {type(error).__name__}: {error}"))
    if done.result is not None:
        done.result = replace(done.result, _evidence=None)
    return done


def _ask(session: Session, step: Step, done: Performed) -> None:
    assert step.query is not None
    result, done.cached = session.result(step.query, step.frontier)
    done.result = result
    if session.task.wants_html:
        done.html = _html(session, step, step.query, result)
    for key, path in step.outputs.items():
        point = step.settings.get("point")
        proof: Proof
        if key == "certificate":
            proof = result.certificate()
        elif result.holds is False:
            proof = result.counter_strategy()
        elif result.value == [] and result.complete and point is None:
            _log.warning("%s is not written: %s", path, CANNOT_WIN)
            continue
        else:
            proof = result.strategy(point)
        with session.watch(step.limits).running():
            verdict = verify(session.subject(step.query), proof, registry=session.registry)
        if not verdict:
            cause = f'the {verdict.kind} from solver "{result.solver}" is not valid'
            raise VerificationError(f"{cause}, so it is not written: {verdict.reason}")
        if isinstance(proof, Strategy):
            done.result = replace(result, memory=proof.memory)
        done.files[path] = proof.to_json().encode()


def _html(session: Session, step: Step, query: Query, result: Result) -> bytes | None:
    exporter = session.registry.get(Exporter, "html")
    try:
        with session.watch(step.limits).running(), blamed(exporter):
            return exporter.export_step(Subject(game=session.subject(query), result=result))
    except MwrgError as error:
        _log.warning('the HTML report has no picture for "%s": %s', step.id, error)
        return None


def _verify(session: Session, step: Step, done: Performed) -> None:
    if step.query is None:
        proofs = [proof_in(_stored(session, step))]
    else:
        proofs = _proofs(session.result(step.query, step.frontier)[0])
    if not proofs:
        done.skipped = f'"{step.settings["of"]}" has no proof: {CANNOT_WIN}'
        return
    with session.watch(step.limits).running():
        game = _game(session, step)
        verdicts = [verify(game, proof, registry=session.registry) for proof in proofs]
    verdict = next((verdict for verdict in verdicts if not verdict.valid), verdicts[0])
    done.findings = verdict.to_dict()


def _proofs(result: Result) -> list[Proof]:
    """The strongest proof that the result has."""
    if result.bound is not None:
        return [result.strategy() if result.holds else result.counter_strategy()]
    if result.epsilon:
        return [result.strategy(point) for point in result.value or ()]
    return [result.certificate()]


def _reduce(session: Session, step: Step, done: Performed) -> None:
    with session.watch(step.limits).running():
        game = session.reduced(step.reductions).game
        done.findings = {
            "using": step.settings["using"],
            "dimensions": list(game.dimensions),
            "vertices": len(game.vertices),
            "edges": game.edge_count,
        }
        if path := step.outputs.get("to"):
            format = step.settings["format"]
            done.files = exported_files(Subject(game=game), path, format, None, session.registry)


def _export(session: Session, step: Step, done: Performed) -> None:
    result, strategy = None, None
    if step.query is not None:
        result, _ = session.result(step.query, step.frontier)
        if result.holds or result.value:
            strategy = result.strategy(step.settings.get("point"))
        elif not step.shows_loss and result.values is None:
            why = "its bound fails" if result.bound else CANNOT_WIN
            done.skipped = f'"{step.settings["of"]}" has no strategy: {why}'
            return
    elif "strategy" in step.stored:
        strategy = strategy_in(_stored(session, step))
    with session.watch(step.limits).running():
        subject = Subject(game=_game(session, step), strategy=strategy, result=result)
        format, options = step.settings["format"], step.settings["options"]
        done.files = exported_files(subject, step.outputs["to"], format, options, session.registry)


def _stored(session: Session, step: Step) -> Document:
    return Document.parse(opened(session.task.proofs[step.number]))


def _game(session: Session, step: Step) -> Game:
    if step.query is None:
        return session.game(step.reductions, step.settings)
    return session.subject(step.query)
