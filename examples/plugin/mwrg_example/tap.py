"""A report: `mwrg run PIPELINE --tap FILE`."""

from mwrg_core import Report, Run


class Tap(Report):
    """The Test Anything Protocol."""

    name = "tap"

    def render(self, run: Run, parts: object) -> bytes:
        lines = [f"1..{len(run.steps)}"]
        for number, step in enumerate(run.steps, 1):
            title = f"{step.id} on {step.game}".replace("#", "\\#")
            skip = " # SKIP" if step.status == "skipped" else ""
            lines.append(f"{'not ok' if step.exit_code else 'ok'} {number} - {title}{skip}")
            lines += [f"# {line}" for line in step.lines()]
        return "\n".join([*lines, ""]).encode()
