import pickle

import pytest

from mwrg_core import InputError, load_game, solve
from mwrg_pddl import grounding, reachable
from support.planning import read
from support.tools import ROOT

DOMAIN, PROBLEM = (ROOT / "examples/planning" / name for name in ("domain.pddl", "problem.pddl"))
FRONTIER = [(4.5, 8), (7, 5)]


def small(action=":effect (p)", declared="", init="", goal="(p)", more=""):
    predicates = "(:predicates (p) (q) (at ?x))"
    domain = f"(define (domain d)\n{predicates} {declared}\n(:action go {action}))"
    start = f"(:objects home away)\n(:init {init})"
    return read(domain, f"(define (problem x) (:domain d)\n{start} (:goal {goal}) {more})")


def test_the_files_come_in_either_order_or_as_one(tmp_path):
    (both := tmp_path / "both").write_text(PROBLEM.read_text() + DOMAIN.read_text())
    for files in ([DOMAIN, PROBLEM], [PROBLEM, DOMAIN], both):
        game = load_game(files)
        assert (game.dimensions, solve(game).value) == (("hours", "charge"), FRONTIER)


@pytest.mark.parametrize(
    "change",
    [
        str.upper,
        lambda text: text.replace("\n", "\r"),
        lambda text: "\ufeff" + text.replace(" ", "\u00a0"),
        lambda text: text.replace("- place", "-place").replace(" ?", "?"),
        lambda text: text.replace("(:requirements", ";"),
        lambda text: text.replace("(increase (hours)", "(increase hours"),
        lambda text: text.replace("(:types place)", "(:types place - site)"),
        lambda text: text.replace("?p - place", "?p - (either place object)"),
        lambda text: text.replace("1.5", "(/ (- (* 2 2) (+ 0 1)) 2)"),
        lambda text: '(in-package "PDDL")\n' + text,
    ],
)
def test_other_spellings_mean_the_same(change):
    assert solve(read(change(DOMAIN.read_text()), change(PROBLEM.read_text()))).value == FRONTIER


def test_edges_carry_actions_and_later_branches_are_faulty():
    game = small(":effect (and (oneof (p) (q)) (oneof (and) (at home)))")
    (action,) = game.edges_from(0)
    assert (action.action, action.weight, game.dimensions) == ("(go)", (1,), ("steps",))
    assert game.vertices[action.head] == "{}/(go)"
    assert game.chance[action.head] and not game.is_player1(action.head)
    outcomes = [
        (game.vertices[x.head], game.faulty[x.number]) for x in game.edges_from(action.head)
    ]
    assert outcomes == [("{(p)}", 0), ("{(p) (at home)}", 1), ("{(q)}", 1), ("{(q) (at home)}", 1)]


def test_a_goal_that_holds_at_the_start_costs_nothing():
    assert solve(small(init="(p)")).value == [(0,)]


def test_a_function_with_arguments_gives_a_dimension_for_each():
    effect = ":parameters (?x) :effect (and (p) (increase (used ?x) 2))"
    game = small(effect, "(:functions (used ?x) - number)", "(= (used home) 5)")
    assert game.dimensions == ("used(home)", "used(away)")
    assert solve(game).value == [(0, 2), (2, 0)]


def test_two_actions_may_share_a_name():
    game = small(":effect (oneof (p) (q))) (:action go :effect (oneof (p) (and (p) (q)))")
    assert [game.vertices[edge.head] for edge in game.edges_from(0)] == ["{}/(go)", "{}/(go)'"]
    assert solve(game).value == [(1,)]


def test_an_undeclared_constant_and_another_domains_name_get_a_note(caplog):
    game = small(":effect (at dock)", goal="(at dock)", more="(:domain e)")
    assert solve(game).value == [(1,)]
    assert "domain.pddl:3: dock is not declared" in caplog.text
    assert "the problem is for the domain e, and is read with d" in caplog.text


def test_a_game_can_be_pickled_after_a_solve():
    strategy = solve(game := load_game([DOMAIN, PROBLEM])).strategy()
    assert solve(pickle.loads(pickle.dumps(game))).strategy().states == strategy.states


COST = "(:functions (total-cost) (f))"


@pytest.mark.parametrize(
    ("parts", "feature"),
    [
        ({"declared": "(:durative-action a)"}, "durative actions"),
        ({"declared": "(:derived (p) (q))"}, "derived predicates"),
        ({"declared": "(:functions (f) - place)"}, "functions whose values are objects"),
        ({"action": ":precondition (> (f) 1)", "declared": COST}, "numeric conditions"),
        ({"goal": "(= (f) 1)", "declared": COST}, "numeric conditions"),
        (
            {"action": ":effect (decrease (f) 1)", "declared": COST},
            "numeric effects other than increase",
        ),
        (
            {"action": ":effect (increase (f) (f))", "declared": COST},
            "costs that depend on a function that changes",
        ),
        ({"action": ":effect (probabilistic 0.5 (p))"}, "probabilistic effects"),
        ({"action": ":observe (p)"}, "observations"),
        ({"goal": "(preference a (p))"}, "preferences"),
        ({"init": "(oneof (p) (q))"}, "uncertain initial states"),
        ({"init": "(at 5 (p))"}, "timed initial literals"),
        ({"more": "(:constraints (always (p)))"}, "trajectory constraints"),
        ({"more": "(:metric maximize (total-cost))"}, "metrics other than minimize"),
    ],
)
def test_other_features_are_refused_by_name(parts, feature):
    with pytest.raises(InputError, match=rf"\.pddl:\d: {feature} are not supported: \("):
        small(**parts)


def costing(amount):
    return {"action": f":effect (and (p) (increase (total-cost) {amount}))", "declared": COST}


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        (
            {"action": ":effect (att home)"},
            'domain.pddl:3: no predicate is named "att". Did you mean "at"?',
        ),
        ({"action": ":effect (at hoem)"}, 'no object is named "hoem". Did you mean "home"?'),
        ({"action": ":effect (at ?x)"}, 'no variable is named "?x"'),
        ({"action": ":parameters (?x - room)"}, 'no type is named "room"'),
        ({"action": ":parameters (?x ?x)"}, "two variables are named ?x"),
        ({"action": ":effects (p)"}, ':effects is no part of an action. Did you mean ":effect"?'),
        ({"action": ":effect (oneof)"}, "oneof needs at least one branch"),
        ({"action": ":effect (or (p) (q))"}, "or cannot stand here"),
        ({"action": ":effect (not (p) (q))"}, "not takes 1 part, not 2"),
        ({"init": "(at)"}, "problem.pddl:3: at takes 1 argument, not 0"),
        ({"init": "(at dock)"}, 'no object is named "dock"'),
        ({"init": "(p) (not (p))"}, "(p) is given as both true and false"),
        ({"init": "(p"}, "problem.pddl:3: a bracket is not closed: (:init"),
        ({"more": ")"}, "problem.pddl:3: this bracket closes nothing"),
        ({"more": "(:goal (q))"}, "a problem has one :goal, not 2"),
        (costing("-1"), "the increase of (total-cost): -1 is negative"),
        (costing("(/ 1 3)"), "1/3 has no exact decimal form"),
        (costing("(/ 1 0)"), "divides by zero"),
        (costing("(f)"), "the problem's :init gives (f) no value"),
        ({"goal": "(not " * 100 + "(p)" + ")" * 100}, "nested more than 100 deep"),
        ({"action": f":effect (and {'(oneof (p) (q))' * 17})"}, "more than 65,536 outcomes"),
        (
            {"goal": f"(forall ({' '.join(f'?v{i}' for i in range(25))}) (p))"},
            "30,000,000 literals",
        ),
    ],
)
def test_a_mistake_is_named_with_its_place(parts, message):
    with pytest.raises(InputError) as caught:
        small(**parts)
    assert message in str(caught.value)


def test_the_deepest_nesting_is_read():
    deep = {"action": ":effect " + "(when (not (q)) " * 96 + "(p)" + ")" * 96}
    assert solve(small(**deep, goal="(or (q) " * 97 + "(p)" + ")" * 97)).value == [(1,)]


def test_grounding_stops_at_its_limits(monkeypatch):
    action = ":parameters (?a ?b ?c ?d) :effect (and (p) (at ?a))"
    monkeypatch.setattr(grounding, "MAX_PARTS", 15)
    with pytest.raises(InputError, match=r"domain.pddl:3: grounding passes 15 literals"):
        small(action)
    monkeypatch.setattr(reachable, "MAX_ATOMS", 15)
    with pytest.raises(InputError, match=r"domain.pddl:3: grounding passes 15 facts and actions"):
        small(action)


def test_one_file_alone_says_which_is_missing(mwrg):
    assert "the problem is missing" in mwrg("solve", DOMAIN).err
    assert "the domain is missing" in mwrg("solve", PROBLEM).err
    assert "this is a second domain" in mwrg("solve", DOMAIN, PROBLEM, DOMAIN).err
