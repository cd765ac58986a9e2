"""What each kind of step does, in a worker."""

import logging
from dataclasses import replace

from mwrg_core import Game, LimitError, MwrgError, Report, Result, Source, Subject, verify
from mwrg_core.api.ensures import Wanted, proof_title
from mwrg_core.api.export import exported_files
from mwrg_core.api.prove import ProofFile, proved
from mwrg_core.api.verify import VerificationError
from mwrg_core.documents.stored import proof_from, strategy_from
from mwrg_core.hooks.calling import blamed
from mwrg_core.model.proofs import Proof
from mwrg_core.model.text import CANNOT_WIN
from mwrg_pipeline.execute.gating import causes_of_losses, strategies_to_store
from mwrg_pipeline.execute.task import Failure, Performed, ReducedGame, opened
from mwrg_pipeline.execute.workspace import Workspace
from mwrg_pipeline.plan.steps import Step

_log = logging.getLogger("mwrg")


def perform(workspace: Workspace, step: Step) -> Performed:
    """Never raises: whatever goes wrong is this step's failure alone."""
    done = Performed()
    work = {"verify": _verify, "reduce": _reduce, "export": _export}.get(step.kind, _ask)
    try:
        work(workspace, step, done)
    except MwrgError as error:
        done.failure = Failure.of(error)
        done.is_unreadable = error is workspace.unreadable
    except MemoryError:
        done.failure = Failure.of(LimitError("memory ran out"))
    except Exception as error:
        done.failure = Failure.of(MwrgError(f"mwrg itself failed: {type(error).__name__}: {error}"))
    if done.result is not None:
        done.result = replace(done.result, _evidence=None)
    return done


def _ask(workspace: Workspace, step: Step, done: Performed) -> None:
    assert step.query is not None
    result, done.cached = workspace.result(step.query, step.frontier)
    if step.needs_proof:
        result = workspace.confirmed(step.query, result)
    done.result = result
    if "no_worse_than" in step.stored and result.complete:
        if workspace.task.update:
            done.strategies = strategies_to_store(workspace, step.query, result)
        else:
            done.causes = causes_of_losses(workspace, step, step.query, result)
    for name in workspace.task.reports:
        report = workspace.registry.get(Report, name)
        try:
            with workspace.limits.running(), blamed(report):
                part = report.part(Subject(game=workspace.subject(step.query), result=result))
            done.parts |= {} if part is None else {name: part}
        except MwrgError as error:
            _log.warning('the %s report has no picture for "%s": %s', name.upper(), step.id, error)
    wanted = [ProofFile(x, key == "certificate", step.point) for key, x in step.outputs.items()]
    if wanted:
        with workspace.limits.running():
            game = workspace.subject(step.query)
        made = proved(game, result, wanted, workspace.limits, workspace.registry)
        done.result, done.files = made.result, made.files
        done.contents = {x.path: proof_title(result, x.is_certificate) for x in wanted}
        if made.failures:
            raise max(made.failures, key=lambda failure: failure.exit_code)


def _verify(workspace: Workspace, step: Step, done: Performed) -> None:
    if step.query is None:
        proofs = [proof_from(_stored(workspace, step))]
    else:
        proofs = _proofs(workspace.result(step.query, step.frontier)[0])
    if not proofs:
        cause = f'"{step.of}" has no proof: {CANNOT_WIN}'
        if "ensures" in step.expect:
            raise VerificationError(cause)
        done.skipped = cause
        return
    with workspace.limits.running():
        game = _game(workspace, step)
        verdicts = [verify(game, proof, registry=workspace.registry) for proof in proofs]
    done.findings = next((verdict for verdict in verdicts if not verdict.valid), verdicts[0])
    if "ensures" in step.expect:
        wanted = Wanted.parse(step.expect["ensures"], game)
        if not done.findings or not any(
            wanted.is_shown_by(proof, game, workspace.registry) for proof in proofs
        ):
            done.complaints["ensures"] = [
                f"the {done.findings.kind} does not show that {wanted.text(proofs[0])}",
                *([f"it shows that {done.findings.reason}"] if done.findings else []),
            ]


def _proofs(result: Result) -> list[Proof]:
    """The strongest proof that the result has."""
    if result.bound is not None:
        return [result.strategy() if result.holds else result.counter_strategy()]
    if result.epsilon:
        return [result.strategy(point) for point in result.value or ()]
    return [result.certificate()]


def _reduce(workspace: Workspace, step: Step, done: Performed) -> None:
    with workspace.limits.running():
        game, using = workspace.game(step.arena), step.arena.reductions[-1].using
        size = len(game.vertices), game.edge_count
        done.findings = ReducedGame(using, list(game.dimensions), *size)
        if step.export:
            done.files = exported_files(Subject(game=game), *step.export, workspace.registry)


def _export(workspace: Workspace, step: Step, done: Performed) -> None:
    assert step.export is not None
    result, strategy = None, None
    if step.query is not None:
        result, _ = workspace.result(step.query, step.frontier)
        if result.holds or result.value:
            strategy = result.strategy(step.point)
        elif not step.shows_loss and result.values is None:
            why = "its bound fails" if result.bound else CANNOT_WIN
            done.skipped = f'"{step.of}" has no strategy: {why}'
            return
    elif "strategy" in step.stored:
        strategy = strategy_from(_stored(workspace, step))
    with workspace.limits.running():
        subject = Subject(game=_game(workspace, step), strategy=strategy, result=result)
        done.files = exported_files(subject, *step.export, workspace.registry)


def _stored(workspace: Workspace, step: Step) -> Source:
    return opened(workspace.task.proofs[step.number])


def _game(workspace: Workspace, step: Step) -> Game:
    if step.query is None:
        return workspace.game(step.arena)
    return workspace.subject(step.query)
