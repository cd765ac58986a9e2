"""Wrappers and ordering work as pluggy's users expect, and a broken hook harms only itself."""

from pathlib import Path
from types import SimpleNamespace

import pytest

import mwrg_core
from mwrg_core import Command, PluginError, Registry, Report, Solver, hookimpl
from support.pipelines import pipeline


def solver(name):
    return type("Named", (Solver,), {"name": name, "solve": None})()


def plugin(function, **options):
    return SimpleNamespace(mwrg_solvers=hookimpl(**options)(function))


def names(*plugins, installed=False):
    return [found.name for found in Registry(*plugins, installed=installed).all(Solver)]


def test_a_wrapper_sees_and_changes_what_the_others_return():
    seen = []

    def wrapper():
        lists = yield
        seen.append([[x.name for x in found] for found in lists])
        return [*lists[1:], [solver("added")]]

    plain = [plugin(lambda: [solver("a")]), plugin(lambda: [solver("b")])]
    assert names(plugin(wrapper, wrapper=True), *plain) == ["b", "added"]
    assert seen == [[["a"], ["b"]]]


def test_an_old_style_wrapper_works_too():
    def wrapper():
        (yield).force_result([[solver("forced")]])

    assert names(plugin(wrapper, hookwrapper=True), plugin(lambda: [solver("a")])) == ["forced"]


def test_tryfirst_and_trylast_decide_the_order():
    last = plugin(lambda: [solver("last")], trylast=True)
    first = plugin(lambda: [solver("first")], tryfirst=True)
    assert names(last, plugin(lambda: [solver("a")]), first) == ["first", "a", "last"]


def test_tryfirst_does_not_take_a_name_from_mwrg(caplog):
    registry = Registry(plugin(lambda: [solver("fixpoint")], tryfirst=True))
    assert type(registry.get(Solver, "fixpoint")).__module__ == "mwrg_fixpoint"
    assert "the package mwrg has that name already" in caplog.text


def raises_before():
    raise RuntimeError("early")
    yield


def raises_after():
    (yield)[0].clear()
    raise SystemExit("late")


def forgets_to_return():
    yield


def is_no_generator():
    return []


def returns_nonsense():
    yield
    return [[7]]


@pytest.mark.parametrize("place", [0, 1])
@pytest.mark.parametrize(
    "broken", [raises_before, raises_after, forgets_to_return, returns_nonsense, is_no_generator]
)
def test_a_broken_wrapper_is_left_out_and_a_sound_one_stays(broken, place, caplog):
    def sound():
        return [*(yield), [solver("added")]]

    plugins = [plugin(sound, wrapper=True), plugin(lambda: [solver("a")])]
    plugins.insert(place, plugin(broken, wrapper=True))
    assert names(*plugins) == ["a", "added"]
    assert caplog.text.count("is left out") == 1


def test_a_command_that_crashes_is_named(mwrg, monkeypatch):
    crash = type("Crash", (Command,), {"name": "crash", "run": lambda self, args: 1 / 0})()
    registry = Registry(SimpleNamespace(mwrg_commands=hookimpl(lambda: [crash])))
    monkeypatch.setattr("mwrg_core.hooks.registry.default_registry", lambda: registry)
    outcome = mwrg("crash")
    assert outcome.code == 4 and 'command "crash"' in outcome.err


def test_a_report_that_crashes_is_named_and_the_others_are_written(mwrg):
    crash = type("Crash", (Report,), {"name": "crash", "render": lambda *_: 1 / 0})()
    registry = Registry(SimpleNamespace(mwrg_reports=hookimpl(lambda: [crash])))
    reports = {"crash": "crash.txt", "junit": "junit.xml"}
    with pytest.raises(PluginError, match='report "crash"'):
        mwrg_core.run(pipeline("solve:"), reports=reports, registry=registry)
    assert Path("junit.xml").exists() and not Path("crash.txt").exists()
