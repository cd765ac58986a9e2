"""A view as Graphviz source, in the paper's style, and as an image."""

import html
import re
from typing import Any

import graphviz

from mwrg_core import InputError, Options, PluginError, Subject
from mwrg_dot.views import Arrow, Node, Role, view_of

INK, GREY, PALE, BLUE, RED = "#1f2937", "#6b7280", "#b4bac4", "#1d5fd1", "#c8321e"

_FONT = "Helvetica,Arial,sans-serif"
_FILLS: dict[Role, str] = {"chosen": "#e4edfc", "losing": "#fde9e5"}
_LINES: dict[Role, tuple[str, str]] = {
    "plain": (INK, "1"),
    "idle": (PALE, "1"),
    "chosen": (BLUE, "2.4"),
    "answered": (INK, "1.2"),
    "blocked": (GREY, "1.6"),
    "losing": (RED, "2.4"),
}
_SHORT_NAME = 4
"""Longer names get ellipses and boxes, since circles and squares around them would be huge."""
_MOST_LAYERED_EDGES = 200
"""Beyond this, putting a tangled graph in layers can take Graphviz minutes."""
_LONGEST_LINE = 200
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def drawing(subject: Subject, options: Options) -> Any:
    """The `graphviz.Digraph`. Nodes have generated ids, since a name like `a:b` means a port."""
    view = view_of(subject, options)
    headline, *key = view.caption
    lines = [_text(headline, INK, 14)] if headline else []
    graph = graphviz.Digraph(
        "game",
        graph_attr={
            "rankdir": "LR" if options["direction"] == "right" else "TB",
            "fontname": _FONT,
            "label": _table([" ", *lines, *(_text(line, GREY, 11) for line in key)]),
            "nodesep": "0.35",
            "ranksep": "0.3",
            "pad": "0.2",
        },
        node_attr={"fontname": _FONT, "style": "filled", "height": "0.5", "width": "0.5"},
        edge_attr={"fontname": _FONT, "arrowsize": "0.7"},
    )
    if options["layout"] == "springs" or (
        options["layout"] == "auto" and len(view.arrows) > _MOST_LAYERED_EDGES
    ):
        graph.attr(layout="neato", outputorder="edgesfirst")
        graph.edge_attr["len"] = "1.7"
    is_compact = all(len(node.name) <= _SHORT_NAME for node in view.nodes.values())
    if view.start is not None:
        graph.node("start", "", shape="none", style="", width="0", height="0")
        graph.edge("start", f"n{view.start}", color=INK)
    for number, node in view.nodes.items():
        graph.node(f"n{number}", **_node_attributes(node, is_compact))
    for arrow in view.arrows:
        graph.edge(f"n{arrow.tail}", f"n{arrow.head}", **_arrow_attributes(arrow))
    return graph


def image(graph: Any, format: str) -> bytes:
    if format == "png":
        # Sharp on a fine screen, and scaled down where that would pass 6,000 pixels a side.
        graph.attr(dpi="150", size="40,40")
    try:
        return bytes(graph.pipe(format=format, quiet=True))
    except graphviz.ExecutableNotFound:
        raise InputError("Graphviz's program dot is not on the PATH") from None
    except graphviz.CalledProcessError as error:
        said = (error.stderr or b"").decode(errors="replace").strip()
        raise PluginError(f"Graphviz failed: {said or f'exit code {error.returncode}'}") from None


def _node_attributes(node: Node, is_compact: bool) -> dict[str, str]:
    player1, player2 = ("circle", "square") if is_compact else ("ellipse", "box")
    colour, _ = _LINES[node.role]
    name = _text(node.name, GREY if node.role == "idle" else INK, 13)
    return {
        "label": f"<{name}<BR/>{_text(node.note, colour, 9)}>" if node.note else f"<{name}>",
        "shape": player1 if node.is_player1 else player2,
        "peripheries": "2" if node.is_target else "1",
        "margin": "0.02" if is_compact else "0.04" if node.is_player1 else "0.12,0.06",
        "color": colour,
        "fillcolor": _FILLS.get(node.role, "white"),
        "penwidth": "1.3",
    }


def _arrow_attributes(arrow: Arrow) -> dict[str, str]:
    colour, width = _LINES[arrow.role]
    lines = [_text(line, GREY if colour == PALE else colour, 11) for line in arrow.label]
    if arrow.note:
        lines.append(f"<I>{_text(arrow.note, colour, 10)}</I>")
    dotted = {"style": "dotted"} if arrow.role == "blocked" else {}
    return {"label": _table(["<BR/>".join(lines)]), "color": colour, "penwidth": width, **dotted}


def _table(rows: list[str]) -> str:
    """A label with a little air around each row, which plain lines lack."""
    cells = "".join(f"<TR><TD>{row}</TD></TR>" for row in rows)
    return f'<<TABLE BORDER="0" CELLPADDING="1">{cells}</TABLE>>'


def _text(text: str, colour: str, size: int) -> str:
    """Markup that shows `text` as it is, whatever it holds."""
    if len(text) > _LONGEST_LINE:
        text = f"{text[: _LONGEST_LINE // 2]}…{text[-_LONGEST_LINE // 2 :]}"
    text = _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)
    # Graphviz expands `\N` and its like even in markup, and refuses an empty element.
    text = html.escape(text).replace("\\", "\\\\") or " "
    return f'<FONT COLOR="{colour}" POINT-SIZE="{size}">{text}</FONT>'
