"""Reading a PRISM or JANI model: Storm builds it, and the reader of explicit files takes over."""

import logging
import os
import re
import signal
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from mwrg_core import Game, InputError, LimitError, Options, PluginError, Reader, Registry, Source
from mwrg_core.limits.child import in_child
from mwrg_engine.commands.name_map import NameMap


def read_model(sources: Sequence[Source], options: Options) -> Game:
    source, *others = sources
    if len(others) > 1:
        raise others[1].error("a model is one file, with at most its name map after it")
    names = NameMap(others[0]) if others else None
    request = {
        **options,
        "const": {name: _literal(value) for name, value in options.get("const", {}).items()},
        "language": "jani" if source.text.lstrip().startswith("{") else "prism",
        "text": source.text,
    }
    if names:
        request |= {"everywhere": True, "weights": names.identifiers(options.get("weights"))}
    explicit = Source(source.name, _built(source, request))
    notice = "%s: Storm has built the model. It evaluates guards and updates in floating point"
    logging.getLogger("mwrg").warning(notice, source.name)
    try:
        game = Registry().get(Reader, "prism-explicit").read([explicit], {})
    except InputError as error:
        raise source.error(error.cause) from None  # The user has no file with that line.
    return replace(names.restore(game) if names else game, file=source.name)


def _literal(value: object) -> str:
    return str(value).lower() if str(value) in ("True", "False") else str(value)


def _built(source: Source, request: dict[str, Any]) -> bytes:
    """Storm logs to standard output, ignores Ctrl-C and can crash, so it gets its own process."""
    try:
        return in_child(partial(_silently_built, request), fresh=True)
    except InputError as error:
        place = re.search(r"(?:error at|\bline) (\d+)", error.cause)
        raise source.error(error.cause, int(place[1]) if place else None) from None
    except LimitError as error:
        raise LimitError(error.cause, source.name) from None
    except ChildProcessError as error:
        if str(error).startswith(f"signal {signal.SIGFPE:d} "):
            raise source.error("Storm cannot build the model: it divides by zero") from None
        raise PluginError(f"Storm crashed, with {error}", source.name) from None


def _silently_built(request: dict[str, Any]) -> bytes:
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    from mwrg_storm.building import explicit_text

    return explicit_text(request)
