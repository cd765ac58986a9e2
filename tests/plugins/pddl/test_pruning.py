"""Each step saves the work that it should, and stops where it would change an answer."""

import pytest

from mwrg_core import solve
from support.planning import read

pytestmark = pytest.mark.usefixtures("either_build")


def game_of(actions, init, goal, objects="a b"):
    predicates = "(:predicates (p) (q) (r) (won) (at ?x) (has ?x) (next ?x ?y))"
    return read(
        f"(define (domain d) {predicates} (:functions (price ?x)) {actions})",
        f"(define (problem x) (:objects {objects}) (:init {init}) (:goal {goal}))",
    )


def row(count):
    return [f"n{i}" for i in range(count)]


def test_an_action_that_may_do_nothing_is_dropped_unless_faults_are_counted():
    game = game_of("(:action try :effect (oneof (won) (and)))", "", "(won)")
    assert (solve(game).value, solve(game).visited) == ([], 1)
    assert solve(game.with_mission(faults=30)).value == [(31,)]


def test_what_lies_behind_is_forgotten():
    go = """(:action go :parameters (?x ?y) :precondition (and (at ?x) (next ?x ?y) (not (has ?x)))
             :effect (and (not (at ?x)) (at ?y) (oneof (and) (has ?y))))
            (:action also :parameters (?x ?y) :precondition (and (at ?x) (next ?x ?y) (has ?x))
             :effect (and (not (at ?x)) (at ?y) (oneof (and) (has ?y))))"""
    links = " ".join(f"(next n{i} n{i + 1})" for i in range(20))
    result = solve(game_of(go, f"(at n0) {links}", "(at n20)", " ".join(row(21))), timeout=60)
    assert result.value == [(20,)] and result.visited < 200


def test_a_fact_that_blocks_an_action_is_not_forgotten():
    actions = """(:action start :precondition (r) :effect (and (not (r)) (q) (oneof (and) (p))))
                 (:action win :precondition (and (q) (not (p))) :effect (won))"""
    assert solve(game_of(actions, "(r)", "(won)")).value == []


TAKE = "(:action take :parameters (?x) :effect (and (has ?x) {}))"


def test_of_interchangeable_objects_only_the_first_is_tried():
    game = game_of(TAKE.format(""), "", "(forall (?x) (has ?x))", " ".join(row(12)))
    assert (solve(game).value, solve(game).visited) == ([(12,)], 13)


def test_objects_differ_by_their_costs():
    take = TAKE.format("(increase (total-cost) (price ?x))")
    game = game_of(take, "(= (price a) 2) (= (price b) 1)", "(exists (?x) (has ?x))")
    assert solve(game).value == [(1,)]


def test_objects_differ_by_the_goal_by_other_actions_and_by_conditions():
    take, either = TAKE.format(""), "(exists (?x) (has ?x))"
    assert solve(game_of(take, "", "(and (has b) (or (has a) (has b)))")).value == [(1,)]
    win = """(:action win :precondition (has b) :effect (won))
             (:action other :precondition (and (has a) (has b)) :effect (won))"""
    assert solve(game_of(take + win, "", "(won)")).value == [(2,)]
    game = game_of(take, "", either).with_mission(avoid='"(has a)" & true')
    assert solve(game).value == [(1,)]


def test_a_condition_may_ask_for_the_goal_to_be_undone():
    game = game_of("(:action undo :effect (not (won)))", "(won)", "(won)")
    assert solve(game.with_roles(targets=["!goal"])).value == [(1,)]


def test_a_long_precondition_with_many_conditional_effects_is_read():
    spread = """(:action spread :precondition (forall (?x) (not (has ?x)))
                 :effect (forall (?x) (when (at ?x) (has ?x))))
                (:action put :parameters (?x) :effect (at ?x))"""
    game = game_of(spread, "", "(and (has n3) (has n7))", " ".join(row(40)))
    assert solve(game).value == [(3,)]
