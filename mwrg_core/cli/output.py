"""What `export`, `reduce` and `generate` do alike with `--out`."""

import sys
from collections.abc import Iterable, Mapping
from pathlib import Path

from mwrg_core.base.errors import InputError
from mwrg_core.base.terminal import printable
from mwrg_core.documents.output import write_files

STANDARD_OUTPUT = "-"


def deliver(
    files: Mapping[Path, bytes], out: str, *, inputs: Iterable[str] = (), remark: str = ""
) -> None:
    """Prints the one file, or writes them all and says so, with `remark` after the first."""
    if out == STANDARD_OUTPUT:
        if len(files) > 1:
            raise InputError("this format has several files, so it needs --out FILE")
        sys.stdout.buffer.writelines(files.values())
        return
    write_files(files, inputs=list(inputs))
    for place, path in enumerate(files):
        print(f"wrote {printable(str(path))}{'' if place else remark}")
