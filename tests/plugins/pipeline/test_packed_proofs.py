from pathlib import Path

from mwrg_core import Certificate
from support.pipelines import files_in, pipeline, statuses
from support.tools import need_module


def test_steps_write_and_take_packed_proofs(mwrg):
    pipeline(
        "solve: {strategy: s.proof, certificate: c.proof}",
        "check: {bound: [1, 1], strategy: n.proof}\nexpect: {holds: false}",
    )
    assert mwrg("run", "pipeline.yaml", "--out", "out").code == 0
    files = {path.name: path for path in Path("out").rglob("*.proof")}
    assert [x.read_bytes()[:12] for x in files.values()] == [b"mwrg-proof/1"] * 3
    pipeline(
        *(f"verify: {{file: {path}}}" for path in files.values()),
        f"export: {{strategy: {files['s.proof']}, format: dot, to: s.dot}}",
        f"verify: {{file: {files['n.proof']}}}\nexpect: {{ensures: [9, 9]}}",
    )
    assert statuses(mwrg("run", "pipeline.yaml", "--json")) == ["passed"] * 4 + ["failed"]


def test_the_cache_keeps_a_table_packed(mwrg, monkeypatch):
    need_module("mwrg_labels._kernel")
    monkeypatch.delattr(Certificate, "to_dict")
    pipeline("id: a\nsolve: {certificate: c.proof}", "verify: {of: a}")
    assert mwrg("run", "pipeline.yaml", "--jobs", "1", "--out", "fresh").code == 0
    monkeypatch.setattr("mwrg_labels.LabelSetting.solve", None)
    monkeypatch.setattr("mwrg_labels.LabelSetting.tabulator", None)
    assert mwrg("run", "pipeline.yaml", "--jobs", "1", "--out", "cached").code == 0
    assert files_in("fresh") == files_in("cached")


def test_a_cached_table_gives_the_same_json_as_a_fresh_one(mwrg):
    pipeline("solve: {certificate: c.proof}")
    assert mwrg("run", "pipeline.yaml").code == 0
    pipeline("solve: {certificate: c.json}", "solve: {certificate: c.proof}")
    for out, *flags in (["packed"], ["both"], ["fresh", "--no-cache"]):
        assert mwrg("run", "pipeline.yaml", "--out", out, *flags).code == 0
    assert files_in("packed") == files_in("both") == files_in("fresh")
