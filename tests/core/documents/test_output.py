import errno
import gzip
import json
import os
import signal
import subprocess
import sys
from decimal import Decimal

import pytest

from mwrg_core import InputError, json_text
from mwrg_core.documents.output import write_files


@pytest.fixture(params=["nameless drafts", "named drafts"])
def folder(request, tmp_path, monkeypatch):
    if request.param == "named drafts":
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    (tmp_path / "old").write_bytes(b"earlier")
    return tmp_path


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_file_is_replaced_and_keeps_its_permissions(folder):
    (folder / "old").chmod(0o600)
    write_files({folder / "old": b"later"})
    assert contents(folder) == {"old": b"later"}
    assert (folder / "old").stat().st_mode & 0o777 == 0o600


def test_one_file_that_cannot_be_written_leaves_all_as_they_were(folder):
    with pytest.raises(InputError, match="inside: cannot be written"):
        write_files({folder / "old": b"later", folder / "new": b"", folder / "old/inside": b""})
    assert contents(folder) == {"old": b"earlier"}


def test_an_input_is_not_replaced_under_another_name(folder):
    (folder / "alias").symlink_to("old")
    with pytest.raises(InputError, match="is an input"):
        write_files({folder / "alias": b"later"}, inputs=[folder / "old"])
    assert (folder / "old").read_bytes() == b"earlier"


def test_a_gz_name_is_gzipped(folder):
    write_files({folder / "a/b.gz": b"text"})
    assert gzip.decompress((folder / "a/b.gz").read_bytes()) == b"text"


@pytest.mark.parametrize("ending", ["error", "kill"])
def test_a_write_cut_short_leaves_nothing_half_written(tmp_path, ending):
    (tmp_path / "old").write_bytes(b"earlier")
    script = f"""
import resource, signal
from mwrg_core.documents.output import write_files
signal.signal(signal.SIGXFSZ, signal.SIG_IGN if {ending == "error"} else signal.SIG_DFL)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
write_files({{"old": bytes(5000)}})
"""
    ran = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True)
    if ending == "error":
        assert f"old: cannot be written: {os.strerror(errno.EFBIG)}" in ran.stderr.decode()
    else:
        assert ran.returncode == -signal.SIGXFSZ
    assert (tmp_path / "old").read_bytes() == b"earlier"
    assert sys.platform != "linux" or list(contents(tmp_path)) == ["old"]


def test_json_keeps_every_digit_and_every_name():
    data = {"é\n\udcff": [[2**70, Decimal("0.1000000000000000000001")]] * 200, "empty": [{}, []]}
    assert json.loads(json_text(data).encode(), parse_float=Decimal) == data
