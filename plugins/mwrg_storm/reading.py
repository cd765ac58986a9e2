"""Reading a PRISM or JANI model: Storm builds it, and the reader of explicit files takes over."""

from __future__ import annotations

import json
import os
import re
import signal
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from mwrg_core import Game, InputError, LimitError, Options, PluginError, Reader, Registry, Source
from mwrg_storm.names import NameMap

# The child sees the modules that this process sees, and none that merely lie in the current folder.
_START = """import sys
sys.path[:] = sys.argv[1:]
from mwrg_storm.building import main
sys.exit(main())"""


def read_model(language: str, sources: Sequence[Source], options: Options) -> Game:
    source, *others = sources
    if len(others) > 1:
        raise others[1].error("a model is one file, with at most its name map after it")
    names = NameMap(others[0]) if others else None
    request = {
        **options,
        "const": {name: _literal(value) for name, value in options.get("const", {}).items()},
        "language": language,
        "text": source.text,
        "parent": os.getpid(),
    }
    if names:
        request |= {"everywhere": True, "weights": names.identifiers(options.get("weights"))}
    explicit = Source(source.name, _built(source, request))
    try:
        game = Registry().get(Reader, "prism-explicit").read([explicit], {})
    except InputError as error:
        raise source.error(error.cause) from None  # The user has no file with that line.
    return replace(names.restore(game) if names else game, file=source.name)


def _literal(value: object) -> str:
    return str(value).lower() if str(value) in ("True", "False") else str(value)


def _built(source: Source, request: dict[str, Any]) -> bytes:
    """Storm logs to standard output, ignores Ctrl-C and can crash, so it gets its own process."""
    command = [sys.executable, "-c", _START, *map(str, sys.path)]
    storm = subprocess.run(command, input=json.dumps(request).encode(), capture_output=True)
    if storm.returncode == 0:
        return storm.stdout
    if storm.returncode == InputError.exit_code:
        cause = storm.stdout.decode(errors="replace")
        place = re.search(r"(?:error at|\bline) (\d+)", cause)
        raise source.error(cause, int(place[1]) if place else None)
    if storm.returncode == LimitError.exit_code:
        raise LimitError(storm.stdout.decode(), source.name)
    if storm.returncode == -signal.SIGFPE:
        raise source.error("Storm cannot build the model: it divides by zero")
    if storm.returncode < 0:
        raise PluginError(f"Storm crashed: {signal.strsignal(-storm.returncode)}", source.name)
    last_words = storm.stderr.decode(errors="replace").strip().rpartition("\n")[2]
    raise PluginError(f"Storm stopped with status {storm.returncode}. {last_words}", source.name)
