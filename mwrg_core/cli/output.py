"""What `export`, `reduce` and `generate` do alike with `--out`."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterable, Mapping
from pathlib import Path

from mwrg_core.errors import InputError
from mwrg_core.files.output import write_files
from mwrg_core.text import printable

STANDARD_OUTPUT = "-"


def game_format(args: Namespace) -> str | None:
    """The format for a new game, or None if the suffix of `--out` tells it."""
    return args.to or (None if Path(args.out).suffix else "yaml")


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
