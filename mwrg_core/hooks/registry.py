"""Finds plugins, calls their hooks through pluggy, and keeps a bad one from spoiling the others."""

import logging
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar, cast

import pluggy

from mwrg_core.base.errors import InputError, PluginError, did_you_mean, unknown
from mwrg_core.hooks import specs
from mwrg_core.hooks.calling import blamed, described, kind_name, title
from mwrg_core.hooks.discovery import entry_points
from mwrg_core.hooks.kinds import KINDS, Extension

Kind = TypeVar("Kind", bound=Extension)

_OWN_PACKAGE = "mwrg"
_HOOKS = {f"mwrg_{kind_name(kind)}s": kind for kind in KINDS}


class _Origin(NamedTuple):
    package: str
    version: str


_UNKNOWN = _Origin("unknown", "0")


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
        self._manager.add_hookspecs(specs.Hooks)
        self._origins: dict[int, _Origin] = {}
        """Of each plugin and each extension, by identity."""
        self._entries: dict[tuple[str, str], Entry] = {}
        found = list(_installed()) if installed else []
        for plugin in plugins:
            name = getattr(plugin, "__name__", type(plugin).__name__)
            found.append((f'plugin "{name}"', _Origin(name, "0"), plugin))
        for what, origin, plugin in reversed(found):  # pluggy calls the last one first.
            with _isolated(what):
                self._register(plugin, origin)
        for hook in _HOOKS:
            self._collect(hook)

    def _register(self, plugin: object, origin: _Origin) -> None:
        wanted = getattr(plugin, "MWRG_API_VERSION", specs.API_VERSION)
        if wanted != specs.API_VERSION:
            cause = f"it wants API version {wanted}, and this mwrg has {specs.API_VERSION}"
            raise PluginError(cause)
        try:
            self._manager.register(plugin, name=f"{origin.package} {id(plugin)}")
        except pluggy.PluginValidationError:
            self._manager.unregister(plugin)
            raise
        self._origins[id(plugin)] = origin
        for hook in self._manager.get_hookcallers(plugin) or ():
            if hook.name not in _HOOKS and not hook.get_hookimpls()[-1].optionalhook:
                error = PluginError(unknown("hook", hook.name, _HOOKS))
                _leave_out(f"{hook.name} of the package {origin.package}", error)

    def _collect(self, hook: str) -> None:
        wrappers = []
        for implementation in getattr(self._manager.hook, hook).get_hookimpls():
            if implementation.wrapper or implementation.hookwrapper:
                wrappers.append((implementation, implementation.function))
            else:
                implementation.function = self._guarded(hook, implementation)
        try:
            extensions = self._call(hook)
        except (Exception, SystemExit):  # Some wrapper is broken. They are let in one by one.
            for wrapper, _ in wrappers:
                wrapper.function = _unchanged
            extensions = self._call(hook)
            for wrapper, function in wrappers:
                wrapper.function = function
                try:
                    extensions = self._call(hook)
                except (Exception, SystemExit) as error:
                    wrapper.function, origin = _unchanged, self._origins[id(wrapper.plugin)]
                    _leave_out(f"{hook} of the package {origin.package}", error)
        # What no plain hook returned was made by a wrapper.
        maker = self._origins[id(wrappers[-1][0].plugin)] if wrappers else _UNKNOWN
        noun = kind_name(_HOOKS[hook])
        entries = [Entry(noun, x.name, *self._origins.get(id(x), maker), x) for x in extensions]
        # Installing a package cannot change what one of mwrg's own names means.
        owners = {entry.name: entry for entry in entries if entry.package == _OWN_PACKAGE}
        for entry in entries:
            with _isolated(f'{noun} "{entry.name}" of the package {entry.package}'):
                if (owner := owners.setdefault(entry.name, entry)) is not entry:
                    raise PluginError(f"the package {owner.package} has that name already")
                self._entries[noun, entry.name] = entry

    def _guarded(self, hook: str, implementation: Any) -> Callable[[], list[Extension]]:
        """A plain hook that runs once, never raises, and gives only what is well formed."""
        origin, kind, sound = self._origins[id(implementation.plugin)], _HOOKS[hook], []
        with _isolated(f"{hook} of the package {origin.package}"):
            for extension in implementation.function() or ():
                name = getattr(extension, "name", None)
                with _isolated(f'{kind_name(kind)} "{name}" of the package {origin.package}'):
                    sound.append(_well_formed(extension, kind))
                    self._origins[id(extension)] = origin
        return sound.copy

    def _call(self, hook: str) -> list[Extension]:
        lists = getattr(self._manager.hook, hook)()
        if not isinstance(lists, list):
            raise PluginError(f"its wrapper returned {lists!r:.40}, not each plugin's list")
        return [_well_formed(x, _HOOKS[hook]) for extensions in lists for x in extensions]

    def all(self, kind: type[Kind]) -> list[Kind]:
        """The extensions of one kind, such as `Solver`, in the order in which pluggy gave them."""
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


def for_role(registry: Registry, kind: type[Kind], role: str) -> Kind:
    for extension in registry.all(kind):
        if extension.role == role:
            return registry.get(kind, extension.name)
    raise InputError(f'no installed {kind_name(kind)} has the role "{role}"')


def is_bundled(registry: Registry, extension: Extension) -> bool:
    """Whether it comes with mwrg, and so is held to mwrg's own tests."""
    origin = registry._origins.get(id(extension))
    return origin is not None and origin.package == _OWN_PACKAGE


def _installed() -> Iterator[tuple[str, _Origin, object]]:
    for point in sorted(entry_points(), key=lambda x: (x.package != _OWN_PACKAGE, x)):
        what = f'plugin "{point.name}" of the package {point.package}'
        module, *path = point.target.partition("[")[0].split(":")
        with _isolated(what):
            plugin = import_module(module.strip())
            yield what, _Origin(*point[:2]), attrgetter(path[0].strip())(plugin) if path else plugin


def _unchanged() -> Generator[None, object, object]:
    return (yield)


def _well_formed(extension: Any, kind: type[Extension]) -> Extension:
    if not isinstance(extension, kind):
        raise PluginError(f"{extension!r} is not an instance of mwrg_core.{kind.__name__}")
    if not isinstance(getattr(extension, "name", None), str) or not extension.name:
        raise PluginError(f"{type(extension).__name__} has no name")
    return extension


@contextmanager
def _isolated(what: str) -> Iterator[None]:
    try:
        yield
    except (Exception, SystemExit) as error:
        _leave_out(what, error)


def _leave_out(what: str, error: BaseException) -> None:
    logging.getLogger("mwrg").warning("%s is left out: %s", what, described(error))
