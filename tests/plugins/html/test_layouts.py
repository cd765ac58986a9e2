from itertools import combinations

import pytest

from mwrg_conformance.games import random_game
from mwrg_html.columns import in_columns
from mwrg_html.geometry import VERTEX_HEIGHT, Sketch
from mwrg_html.layout import layout_of
from support.tools import need_program


def sketch_of(seed):
    game = random_game(seed, max_vertices=10)
    vertices = range(len(game.vertices))
    return Sketch(
        widths=tuple(36 + 20 * (vertex % 3) for vertex in vertices),
        is_square=tuple(vertex in game.player2 for vertex in vertices),
        edges=tuple(zip(game.tails, game.heads, strict=True)),
        labels=tuple((30, 16 + 14 * (edge % 2)) for edge in range(game.edge_count)),
        start=game.initial if seed % 4 else None,
    )


def assert_edges_join_their_vertices(sketch, layout):
    for (tail, head), route in zip(sketch.edges, layout.routes, strict=True):
        assert len(route.curve) % 3 == 1
        for vertex, (x, y) in (tail, route.curve[0]), (head, route.tip):
            assert abs(x - layout.places[vertex][0]) <= sketch.widths[vertex] / 2 + 6
            assert abs(y - layout.places[vertex][1]) <= VERTEX_HEIGHT / 2 + 6


def test_columns_keep_vertices_and_labels_apart():
    for sketch in map(sketch_of, range(200)):
        layout = in_columns(sketch)
        assert_edges_join_their_vertices(sketch, layout)
        places = [*layout.places, *(route.label for route in layout.routes)]
        sizes = [*((width, VERTEX_HEIGHT) for width in sketch.widths), *sketch.labels]
        for (a, one), (b, other) in combinations(zip(places, sizes, strict=True), 2):
            assert any(abs(a[i] - b[i]) >= (one[i] + other[i]) / 2 for i in (0, 1))


@pytest.mark.parametrize("seed", range(12))
def test_graphviz_layout_keeps_each_edge_with_its_ends(seed):
    need_program("dot")
    sketch = sketch_of(seed)
    assert layout_of(sketch) != in_columns(sketch)
    assert_edges_join_their_vertices(sketch, layout_of(sketch))
