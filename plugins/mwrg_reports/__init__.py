"""Reports of a pipeline's run, for CI services."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from mwrg_core import Report, hookimpl

if TYPE_CHECKING:
    from mwrg_core import Run, StepRun


class JUnit(Report):
    """JUnit XML."""

    name = "junit"

    def render(self, run: Run, parts: object) -> bytes:
        from mwrg_reports.formats import junit_xml

        return junit_xml(run)


class Markdown(Report):
    """A summary for a CI job's page."""

    name = "markdown"

    def render(self, run: Run, parts: object) -> bytes:
        from mwrg_reports.formats import markdown_summary

        return markdown_summary(run).encode(errors="backslashreplace")


class Annotations(Report):
    """In GitHub Actions, marks the line of each step that does not pass."""

    name = "annotations"
    writes_file = False

    def announce(self, step: StepRun) -> str | None:
        if not step.exit_code or os.environ.get("GITHUB_ACTIONS") != "true":
            return None
        from mwrg_reports.formats import github_annotation

        return github_annotation(step)


@hookimpl
def mwrg_reports() -> list[Report]:
    return [JUnit(), Markdown(), Annotations()]
