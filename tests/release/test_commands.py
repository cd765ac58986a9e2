"""The commands, extensions and pipeline keys of release 0.1.0. The files beside never change."""

import json
import re
from pathlib import Path

import pytest

import mwrg_core
from support.tools import ROOT

GAME = ROOT / "tests" / "formats" / "v1" / "game.yaml"
KINDS = ("Order", "Solver", "Reduction", "Exporter", "Reader", "Generator", "Runner")


def released(name):
    return Path(__file__).with_name(name).read_text().splitlines()


def lost(name, facts):
    return sorted(set(released(name)) - set(facts))


def flags(command, help):
    """`solve: --all`, or `solve: --from VALUE` for a flag that takes one."""
    for forms in re.findall(r"^  (-\S+(?: \S+)*)", help, re.MULTILINE):
        value = " VALUE" if " " in forms.split(", ")[-1] else ""
        yield from (f"{command}: {form.split()[0]}{value}" for form in forms.split(", "))


def extensions():
    registry = mwrg_core.Registry()
    for kind in KINDS:
        for extension in registry.all(getattr(mwrg_core, kind)):
            title = f"{kind.lower()} {extension.name}"
            yield title
            yield from (f"{title}: {key}" for key in extension.options_schema.get("properties", ()))


def pipeline_keys():
    schema = json.loads((ROOT / "schemas" / "pipeline.schema.json").read_text())

    def keys(rule, path):
        if "$ref" in rule:
            yield from keys(schema["$defs"][rule["$ref"].rpartition("/")[2]], path)
        for inner in (rule[word] for word in ("items", "then", "else") if word in rule):
            yield from keys(inner, path)
        for key, inner in rule.get("properties", {}).items():
            yield f"{path}{key}"
            yield from keys(inner, f"{path}{key}.")
        yield from (f"{path}{key} required" for key in rule.get("required", ()))

    return list(dict.fromkeys(keys(schema, "")))


def help_of(command, mwrg, capsys):
    try:
        code, text, _ = mwrg(*command.split(), "--help")
    except SystemExit as ending:
        code, text = ending.code, capsys.readouterr().out
    assert code == 0, command
    return text


def test_every_command_keeps_its_flags(mwrg, capsys):
    facts = []
    for command in dict.fromkeys(fact.partition(":")[0] for fact in released("flags.txt")):
        facts += flags(command, help_of(command, mwrg, capsys))
    assert lost("flags.txt", facts) == []


def test_the_version_can_be_asked_for(mwrg):
    outcome = mwrg("--version")
    assert outcome.code == 0 and re.search(r"\d+\.\d+", outcome.out)


@pytest.mark.parametrize(
    ("code", "arguments"),
    [
        (0, ["solve", GAME]),
        (0, ["solve", GAME, "--from", "island"]),
        (0, ["check", GAME, "--bound", "5,3"]),
        (1, ["check", GAME, "--bound", "4,3"]),
        (2, ["solve", "absent.yaml"]),
        (2, ["solve", GAME, "--no-such-flag"]),
    ],
)
def test_exit_codes_keep_their_meaning(mwrg, code, arguments):
    assert mwrg(*arguments).code == code


def test_a_limit_exits_with_3(mwrg):
    assert mwrg("generate", "exponential", "--stages", 40, "--out", "wide.json").code == 0
    assert mwrg("solve", "wide.json", "--solver", "fixpoint", "--timeout", 0.1).code == 3


def test_every_extension_keeps_its_name_and_options():
    assert lost("extensions.txt", extensions()) == []


def test_pipelines_keep_their_keys_and_require_no_more():
    lacking = lost("pipeline_keys.txt", pipeline_keys())
    assert [fact for fact in lacking if not fact.endswith(" required")] == []
    old = released("pipeline_keys.txt")
    required = [fact for fact in pipeline_keys() if fact.endswith(" required") and fact not in old]
    assert [fact for fact in required if fact.rpartition(".")[0] in ("", *old)] == []
