"""Calling an extension: with checked options, and with its name on whatever goes wrong."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from mwrg_core.base.errors import MwrgError, PluginError
from mwrg_core.hooks.kinds import KINDS, Extension


def kind_name(kind: type[Extension]) -> str:
    return kind.__name__.lower()


def title(extension: Extension) -> str:
    """`solver "fixpoint"`."""
    kind = next(kind for kind in KINDS if isinstance(extension, kind))
    return f'{kind_name(kind)} "{extension.name}"'


def summary(extension: Extension) -> str:
    return (extension.__doc__ or "").strip().partition("\n")[0]


def malformed(extension: Extension, what: str) -> PluginError:
    return PluginError(f"{title(extension)} returned a malformed result: {what}")


@contextmanager
def blamed(extension: Extension, *excused: type[Exception]) -> Iterator[None]:
    """Turns a crash inside an extension into an error that names it."""
    try:
        yield
    except (Exception, SystemExit) as error:
        if isinstance(error, (MwrgError, MemoryError, *excused)):
            raise
        module = type(extension).__module__
        raise PluginError(f"{title(extension)} ({module}) failed: {described(error)}") from error


def checked_options(extension: Extension, options: Mapping[str, Any] | None) -> dict[str, Any]:
    """The options, typed and validated by the extension's schema, with its defaults filled in."""
    with blamed(extension):
        schema = extension.options_schema
        properties = schema.get("properties", {})
        defaults = {key: rule["default"] for key, rule in properties.items() if "default" in rule}
        if not options and not schema.get("required"):
            return defaults
        from mwrg_core.documents.schema import conform

        return {**defaults, **conform(dict(options or {}), schema, title(extension))}


def described(error: BaseException) -> str:
    return str(error) if isinstance(error, MwrgError) else f"{type(error).__name__}: {error}"
