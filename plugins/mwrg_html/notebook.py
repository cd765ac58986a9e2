"""How games, strategies and results draw themselves in a notebook, through the exporters.

Where a function gives None, the notebook shows the plain `repr`.
"""

import html

from mwrg_core import Exporter, Game, MwrgError, Result, Strategy, Subject, result_text
from mwrg_core.hooks.calling import blamed, checked_options
from mwrg_core.hooks.registry import default_registry

_MOST_ROWS = 20
_FRAME_STYLE = "width: 100%; height: 720px; border: 0; resize: vertical"


def as_svg(game: Game | None, strategy: Strategy | None = None) -> str | None:
    picture = _exported("svg", Subject(game=game, strategy=strategy), {}) if game else None
    return picture and picture[picture.index("<svg") :]


def as_html(game: Game | None, strategy: Strategy | None = None) -> str | None:
    """The picture, or the report where Graphviz gives none. Looking at a game never solves it."""
    if game is None:
        return None
    return as_svg(game, strategy) or _framed(Subject(game=game, strategy=strategy), solve=False)


def result_as_html(result: Result) -> str:
    """The report; or the text, for a stored result, which does not know its game."""
    inquiry = getattr(result._evidence, "inquiry", None)
    report = _framed(Subject(game=inquiry.game, result=result), solve=True) if inquiry else None
    return report or f"<pre>{html.escape(result_text(result, max_rows=_MOST_ROWS))}</pre>"


def _framed(subject: Subject, *, solve: bool) -> str | None:
    """The report in a frame of its own, which keeps its styles and scripts from the notebook's."""
    page = _exported("html", subject, {} if solve else {"solve": False})
    return page and (
        f'<iframe title="mwrg report" sandbox="allow-scripts" style="{_FRAME_STYLE}" '
        f'srcdoc="{html.escape(page)}"></iframe>'
    )


def _exported(format: str, subject: Subject, options: dict[str, bool]) -> str | None:
    try:
        exporter = default_registry().get(Exporter, format)
        with blamed(exporter):
            content = exporter.export(subject, checked_options(exporter, options))
    except MwrgError:
        return None
    return content.decode() if isinstance(content, bytes) else None
