"""The report: one HTML file that works offline."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from mwrg_core import Exporter, Options, Report, Subject, hookimpl

if TYPE_CHECKING:
    from mwrg_core import Run


class Html(Exporter):
    """A report for a browser: the verdict, the frontier, and strategies to play against."""

    name = "html"
    suffix = ".html"
    role = "page"
    keeps_missions = True
    options_schema = {
        "type": "object",
        "properties": {
            "solve": {
                "description": "Whether a small game is solved, for its frontier and strategies.",
                "type": "boolean",
                "default": True,
            }
        },
        "additionalProperties": False,
    }

    def export(self, subject: Subject, options: Options) -> bytes:
        from mwrg_html.page import single_page

        return single_page(subject, options["solve"])

    def export_step(self, subject: Subject) -> bytes:
        from mwrg_html.page import part

        return part(subject)

    def export_run(self, run: Mapping[str, Any], parts: Mapping[tuple[int, int], bytes]) -> bytes:
        from mwrg_html.page import run_page

        return run_page(run, parts)


class HtmlReport(Report):
    """A report that opens in a browser."""

    name = "html"

    def part(self, subject: Subject) -> bytes:
        return Html().export_step(subject)

    def render(self, run: Run, parts: Mapping[tuple[int, int], bytes]) -> bytes:
        return Html().export_run(run.to_dict(), parts)


@hookimpl
def mwrg_reports() -> list[Report]:
    return [HtmlReport()]


@hookimpl
def mwrg_exporters() -> list[Exporter]:
    return [Html()]
