"""Where vertices and edges go: as Graphviz says, or in plain columns where it is missing."""

import json
from functools import lru_cache
from typing import Any

import graphviz

from mwrg_html.columns import in_columns
from mwrg_html.geometry import VERTEX_HEIGHT, Layout, Place, Route, Sketch

_INCH = 72


@lru_cache(maxsize=16)
def layout_of(sketch: Sketch) -> Layout:
    try:
        return _read(json.loads(_graph(sketch).pipe(format="json0", quiet=True)), sketch)
    except (graphviz.ExecutableNotFound, graphviz.CalledProcessError, OSError):
        return in_columns(sketch)
    except (KeyError, ValueError):  # Graphviz can give up on an edge and still report success.
        return in_columns(sketch)


def _graph(sketch: Sketch) -> Any:
    graph = graphviz.Digraph(
        graph_attr={"rankdir": "LR", "nodesep": "0.25", "ranksep": "0.28"},
        node_attr={"fixedsize": "true", "label": "", "height": str((VERTEX_HEIGHT + 6) / _INCH)},
        edge_attr={"arrowsize": "0.8"},
    )
    if sketch.start is not None:
        graph.node("start", width="0.01", height="0.01")
        graph.edge("start", f"v{sketch.start}", id="start", weight="20")
    for vertex, width in enumerate(sketch.widths):
        shape = "box" if sketch.is_square[vertex] else "ellipse"
        graph.node(f"v{vertex}", shape=shape, width=str((width + 6) / _INCH))
    for edge, (tail, head) in enumerate(sketch.edges):
        width, height = sketch.labels[edge]
        box = f'BORDER="0" CELLPADDING="0" CELLSPACING="0" WIDTH="{width}" HEIGHT="{height + 7}"'
        label = f"<<TABLE {box}><TR><TD></TD></TR></TABLE>>"
        graph.edge(f"v{tail}", f"v{head}", id=str(edge), label=label)
    return graph


def _read(drawn: dict[str, Any], sketch: Sketch) -> Layout:
    places = {node["name"]: _place(node["pos"]) for node in drawn["objects"]}
    routes = {}
    for edge in drawn.get("edges", ()):
        tip, *curve = map(_place, edge["pos"].removeprefix("e,").split())
        routes[edge["id"]] = Route(curve, tip, _place(edge.get("lp", "0,0")))
    return Layout(
        [places[f"v{vertex}"] for vertex in range(len(sketch.widths))],
        [routes[str(edge)] for edge in range(len(sketch.edges))],
        routes.get("start"),
    )


def _place(text: str) -> Place:
    x, y = map(float, text.split(","))
    return round(x), -round(y)
