"""Finds plugins, and keeps a bad one from spoiling the others."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple, TypeVar, cast

import pluggy

from mwrg_core.errors import InputError, MwrgError, PluginError, did_you_mean, unknown
from mwrg_core.plugin import hookspecs
from mwrg_core.plugin.kinds import (
    Exporter,
    Extension,
    Generator,
    Order,
    Reader,
    Reduction,
    Runner,
    Solver,
)

KINDS = (Order, Solver, Reduction, Exporter, Reader, Generator, Runner)
Kind = TypeVar("Kind", bound=Extension)

_log = logging.getLogger("mwrg")


class Entry(NamedTuple):
    kind: str
    name: str
    package: str
    version: str
    extension: Extension


class Registry:
    """The installed plugins, and any modules or objects with hooks that are given besides."""

    def __init__(self, *plugins: object, installed: bool = True) -> None:
        self._manager = pluggy.PluginManager("mwrg")
        self._manager.add_hookspecs(hookspecs.Hooks)
        self._entries: dict[tuple[str, str], Entry] = {}
        if installed:
            self._load_installed()
        for plugin in plugins:
            name = getattr(plugin, "__name__", type(plugin).__name__)
            with self._isolated(f'plugin "{name}"'):
                self._register(plugin, name, "0")

    def _load_installed(self) -> None:
        # pluggy's own loader stops at the first broken entry point and hides a repeated one.
        from importlib.metadata import entry_points

        found = list(entry_points(group="mwrg"))
        packages = {d: (d.name, d.version) for d in {point.dist for point in found} if d}
        origins = [(packages.get(p.dist, ("unknown", "0")), p) for p in found]  # type: ignore[arg-type]
        # mwrg's own go first, so that installing a package cannot change what a name means.
        origins.sort(key=lambda origin: (origin[0][0] != "mwrg", origin[0], origin[1].name))
        for (package, version), point in origins:
            with self._isolated(f'plugin "{point.name}" of the package {package}'):
                self._register(point.load(), package, version)

    def _register(self, plugin: object, package: str, version: str) -> None:
        wanted = getattr(plugin, "MWRG_API_VERSION", hookspecs.API_VERSION)
        if wanted != hookspecs.API_VERSION:
            raise PluginError(
                f"it wants API version {wanted}, and this mwrg has {hookspecs.API_VERSION}"
            )
        self._manager.register(plugin, name=str(id(plugin)))
        hooks = {f"mwrg_{kind_name(kind)}s": kind for kind in KINDS}
        for hook in self._manager.get_hookcallers(plugin) or ():
            for implementation in hook.get_hookimpls():
                if implementation.plugin is not plugin or (
                    implementation.optionalhook and hook.name not in hooks
                ):
                    continue
                with self._isolated(f"{hook.name} of the package {package}"):
                    if hook.name not in hooks:
                        raise PluginError(unknown("hook", hook.name, hooks))
                    for extension in cast("Any", implementation.function()) or ():
                        self._add(hooks[hook.name], extension, package, version)

    def _add(self, kind: type[Extension], extension: Any, package: str, version: str) -> None:
        name = getattr(extension, "name", None)
        noun = kind_name(kind)
        with self._isolated(f'{noun} "{name}" of the package {package}'):
            if not isinstance(extension, kind):
                raise PluginError(f"{extension!r} is not an instance of mwrg_core.{kind.__name__}")
            if not isinstance(name, str) or not name:
                raise PluginError(f"{type(extension).__name__} has no name")
            if taken := self._entries.get((noun, name)):
                raise PluginError(f"the package {taken.package} has that name already")
            self._entries[noun, name] = Entry(noun, name, package, version, extension)

    @contextmanager
    def _isolated(self, what: str) -> Iterator[None]:
        try:
            yield
        except (Exception, SystemExit) as error:
            _log.warning("%s is left out: %s", what, _described(error))

    def all(self, kind: type[Kind]) -> list[Kind]:
        """The extensions of one kind, such as `Solver`, in the order of their registration."""
        entries = self._entries.values()
        return [cast("Kind", e.extension) for e in entries if e.kind == kind_name(kind)]

    def get(self, kind: type[Kind], name: str) -> Kind:
        """The extension with this name, if it is there and can work."""
        entry = self._entries.get((kind_name(kind), name))
        if entry is None:
            names = [extension.name for extension in self.all(kind)]
            choices = f" There are: {', '.join(sorted(names))}."
            hint = did_you_mean(name, names, only_typos=True) or choices
            raise InputError(f'no {kind_name(kind)} is named "{name}".{hint}')
        with blamed(entry.extension):
            lack = entry.extension.missing()
        if lack:
            raise InputError(f"{title(entry.extension)} cannot run: {lack}")
        return cast("Kind", entry.extension)


@cache
def default_registry() -> Registry:
    """The installed plugins, loaded once."""
    return Registry()


def entries_of(registry: Registry) -> list[Entry]:
    """Everything that is registered, by kind and then by name."""
    kinds = [kind_name(kind) for kind in KINDS]
    return sorted(registry._entries.values(), key=lambda e: (kinds.index(e.kind), e.name))


def kind_name(kind: type[Extension]) -> str:
    return kind.__name__.lower()


def title(extension: Extension) -> str:
    """`solver "fixpoint"`."""
    kind = next(kind for kind in KINDS if isinstance(extension, kind))
    return f'{kind_name(kind)} "{extension.name}"'


@contextmanager
def blamed(extension: Extension) -> Iterator[None]:
    """Turns a crash inside an extension into an error that names it."""
    try:
        yield
    except (MwrgError, MemoryError):
        raise
    except (Exception, SystemExit) as error:
        module = type(extension).__module__
        raise PluginError(f"{title(extension)} ({module}) failed: {_described(error)}") from error


def checked_options(extension: Extension, options: Mapping[str, Any] | None) -> dict[str, Any]:
    """The options, typed and validated by the extension's schema, with its defaults filled in."""
    with blamed(extension):
        schema = extension.options_schema
        properties = schema.get("properties", {})
        defaults = {key: rule["default"] for key, rule in properties.items() if "default" in rule}
        if not options and not schema.get("required"):
            return defaults
        from mwrg_core.files.schema import conform

        return {**defaults, **conform(dict(options or {}), schema, title(extension))}


def _described(error: BaseException) -> str:
    return str(error) if isinstance(error, MwrgError) else f"{type(error).__name__}: {error}"
