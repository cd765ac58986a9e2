"""What a JANI model means, and how one that is wrong is told."""

import json

import pytest

from mwrg_core import InputError, solve
from mwrg_jani.edge_order import in_edge_order
from support.models import bounded, one_edge, op, read


def changed(cost=1, guard=True, assignments=(), **fields):
    """The model with one edge, and with the variables x and y, which start at 1 and 2."""
    model = one_edge(cost)
    (edge,) = model["automata"][0]["edges"]
    edge["guard"] = {"exp": guard}
    edge["destinations"][0]["assignments"] += assignments or [{"ref": x, "value": x} for x in "xy"]
    model["variables"] += [bounded("x", 9, 1), bounded("y", 9, 2)]
    return {**model, **fields}


def test_integer_past_64_bits_does_not_wrap():
    game = read(one_edge(2**63 + 1))
    assert (game.vertices, solve(game).value) == (("a=the_start", "a=end"), [(2**63 + 1,)])


def test_reward_that_depends_on_the_outcome_counts_at_its_worst(either_engine):
    game = read(one_edge(4, 9))
    assert (list(game.weights[0]), solve(game).value) == ([4, 0, 5], [(9,)])


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        (op("%", op("-", "x", 4), 3), 0),
        (op("%", op("-", "x", 5), 3), 2),
        (op("pow", "y", -1), 0.5),
        (op("abs", op("-", "x", 3.5)), 2.5),
        (op("*", op("trc", op("/", -7, "y")), op("sgn", op("-", "x", "y"))), 3),
        (op("+", op("floor", op("log", 9, "y")), op("ceil", op("/", "x", 3))), 4),
        (op("ite", op(">", op("*", op("+", "x", "y"), 0.1), 0.3), 1, 2), 2),
        (op("ite", op("⇒", op("≥", "x", "y"), op("¬", True)), op("max", "x", "y"), 7), 2),
        ({"op": "call", "function": "less", "args": [op("*", 4, "y"), "x"]}, 7),
    ],
)
def test_operator(expression, value, either_engine):
    parameters = [{"name": name, "type": "int"} for name in ("y", "z")]
    less = {"name": "less", "type": "int", "parameters": parameters, "body": op("-", "y", "z")}
    assert solve(read(changed(expression, functions=[less]))).value == [(value,)]


def test_assignments_of_one_index_are_at_once_and_later_ones_see_them(either_engine):
    swap = [{"ref": "x", "value": "y"}, {"ref": "y", "value": "x"}]
    assert read(changed(assignments=swap)).vertices[1] == "a=end,x=2,y=1"
    swap[0]["index"] = 1
    assert read(changed(assignments=swap)).vertices[1] == "a=end,x=1,y=1"


def test_variable_that_nothing_assigns_is_in_no_name_but_in_conditions():
    game = read(changed(assignments=[{"ref": "x", "value": 5}]), roles={"targets": ["x > y"]})
    assert [game.vertices[v] for v in game.targets] == ["a=end,x=5"]


def test_reachability_property_names_its_goal():
    def named(name, values):
        start = {"op": "initial"}
        return {"name": name, "expression": {"op": "filter", "values": values, "states": start}}

    five = op("=", "x", 5)
    properties = [
        named("sure", op("≥", op("Pmin", op("U", True, five)), 1)),
        named("soon", op("Pmax", op("F", op("∨", "goal", five)))),
        named("cheap", {"op": "Emin", "exp": "cost", "reach": op("¬", five)}),
        named("guarded", op("Pmax", op("U", "goal", five))),
        named("steady", op("Smax", five)),
    ]
    game = read(changed(assignments=[{"ref": "x", "value": 5}], properties=properties))
    own = {name: game.labels[name] for name in game.labels.keys() - {"init", "deadlock", "goal"}}
    assert own == {"sure": {1}, "soon": {1}, "cheap": {0}}


def test_initial_states_are_those_that_the_restriction_allows():
    model = changed(**{"restrict-initial": {"exp": op("=", op("+", "x", "z"), "N")}})
    model["variables"][2:] = [bounded("x", 2, None), bounded("y", 0), bounded("z", 1, None)]
    game = read({**model, "constants": [{"name": "N", "type": "int"}]}, const={"N": 2})
    starts = [game.vertices[v] for v in sorted(game.labels["init"])]
    assert starts == ["a=the_start,x=2,y=0,z=0", "a=the_start,x=1,y=0,z=1"]


def test_long_run_of_conjunctions_is_no_nesting():
    guard = True
    for _ in range(400):
        guard = op("∧", guard, op("<", "x", "y"))
    assert len(read(changed(guard=guard)).vertices) == 2


def test_edges_are_in_the_order_that_gnus_sort_leaves():
    """Recorded from std::sort of libstdc++ 12, run after each edge."""
    assert in_edge_order([0] * 18) == [0, 17, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]
    assert in_edge_order([n * n % 3 for n in range(20)]) == [
        18,
        3,
        0,
        15,
        12,
        6,
        9,
        19,
        16,
        14,
        13,
        11,
        10,
        8,
        7,
        5,
        4,
        2,
        1,
        17,
    ]
    assert in_edge_order([n // 2 + 1 for n in range(300)] + [0])[:12] == [
        300,
        1,
        0,
        2,
        3,
        4,
        5,
        6,
        7,
        9,
        8,
        11,
    ]


RECURSIVE = {"name": "f", "type": "bool", "body": {"op": "call", "function": "f", "args": []}}
FAULTS = [
    ('"z"', changed(guard="z"), 'no variable or constant is named "z"'),
    ("77", changed(guard=77), '"guard" must be a truth value'),
    ("{", changed(guard={"op": "∧", "left": True}), '"right" is missing'),
    ('"ma"', changed(type="ma"), "a ma cannot be read as a game"),
    ("88", changed(automata=88), '"automata" must be a list'),
    (
        "{",
        changed(assignments=[{"ref": "x", "value": 10}]),
        "x to 10, .* in the state a=the_start,x=1",
    ),
    ("{", changed(assignments=[{"ref": "x", "value": n} for n in (1, 2)]), "x is given two values"),
    ("{", changed(assignments=[{"ref": "x", "value": op("/", "x", 2)}]), "0.5 is not a whole"),
    ("{", changed(guard=RECURSIVE["body"], functions=[RECURSIVE]), "more than 200 deep"),
]


@pytest.mark.parametrize(("start", "model", "message"), FAULTS, ids=[x[2] for x in FAULTS])
def test_fault_is_placed(start, model, message):
    text = json.dumps(model, indent=1)
    with pytest.raises(InputError, match=message) as caught:
        read(text, format="jani")
    column = int(caught.value.cause.split()[1].rstrip(":"))
    rest = "".join(text.splitlines(keepends=True)[caught.value.line - 1 :])
    assert rest[column - 1 :].startswith(start)


def test_file_that_is_cut_or_too_deep_is_refused():
    with pytest.raises(InputError, match=r"model:1: column \d+: this is not JSON"):
        read(json.dumps(one_edge(1))[:-9])
    with pytest.raises(InputError, match="nested more than"):
        read("[" * 1_000_000, format="jani")
