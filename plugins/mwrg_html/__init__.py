"""The report: one HTML file that works offline."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from mwrg_core import Exporter, Options, Subject, hookimpl


class Html(Exporter):
    """A report for a browser: the verdict, the frontier, and strategies to play against."""

    name = "html"
    suffix = ".html"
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


@hookimpl
def mwrg_exporters() -> list[Exporter]:
    return [Html()]
