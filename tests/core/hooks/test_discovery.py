import shutil
import sys
from importlib import metadata

import pytest

from mwrg_core.hooks.discovery import entry_points
from support.plugins import write_package


@pytest.mark.parametrize("zipped", [False, True])
def test_it_finds_what_the_standard_library_finds(tmp_path, monkeypatch, zipped):
    for folder, name in (("first", "seen"), ("second", "shadowed")):
        write_package(tmp_path / folder, "My.Plugin", "", entry_point=name)
    old = tmp_path / "second" / "old_style.egg-info"
    old.mkdir()
    (old / "PKG-INFO").write_text("Name: old-style\nVersion: 3\n\nName: not this\n")
    (old / "entry_points.txt").write_text(
        "[mwrg.other]\na = b\n\n[mwrg]\n# c = d\none=m:o.p [extra]\r\n two = n \n[last]\ne = f\n"
    )
    second = tmp_path / "second"
    if zipped:
        second = shutil.make_archive(str(second), "zip", second)
    monkeypatch.setattr(sys, "path", [str(tmp_path / "first"), str(second), *sys.path])
    standard = metadata.entry_points(group="mwrg")
    found = sorted(entry_points())
    assert found == sorted((x.dist.name, x.dist.version, x.name, x.value) for x in standard)
    assert [x.name for x in found if x.package != "mwrg"] == ["seen", "one", "two"]
