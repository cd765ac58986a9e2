"""`mwrg plugins`, `mwrg plugins test` and `mwrg plugins new`."""

from __future__ import annotations

import re
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from string import Template

from mwrg_core.errors import InputError, MwrgError
from mwrg_core.files.jsontext import json_text
from mwrg_core.files.output import write_files
from mwrg_core.plugin.kinds import Extension, Solver
from mwrg_core.plugin.registry import blamed, default_registry, entries_of
from mwrg_core.text import table

_TEMPLATES = Path(__file__).with_name("new_plugin")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the list as JSON")
    parser.set_defaults(action=_list)
    actions = parser.add_subparsers(metavar="ACTION", help="without one, list what is installed")
    test = actions.add_parser("test", help="hold a solver against the oracle and the verifier")
    test.add_argument("name", metavar="NAME", help="an installed solver")
    test.add_argument("--games", type=int, default=100, metavar="N", help="random games to try")
    test.add_argument("--seed", type=int, default=0, metavar="N", help="the first game's seed")
    test.set_defaults(action=_test)
    new = actions.add_parser("new", help="write a working solver package, with its test")
    new.add_argument("name", metavar="NAME", help="the solver's name, such as my-solver")
    new.add_argument("--out", metavar="DIR", help="the package's folder (default: NAME)")
    new.set_defaults(action=_new)


def run(args: Namespace) -> int:
    return int(args.action(args))


def _list(args: Namespace) -> int:
    entries = entries_of(default_registry())
    keys = ("kind", "name", "package", "version")
    if args.json:
        sys.stdout.write(json_text([{key: getattr(e, key) for key in keys} for e in entries]))
    else:
        rows = [[*(getattr(e, key) for key in keys), _summary(e.extension)] for e in entries]
        print(table([[*keys, ""], *rows]))
    return 0


def _summary(extension: Extension) -> str:
    try:
        with blamed(extension):
            lack = extension.missing()
    except MwrgError as error:
        lack = str(error)
    return f"cannot run: {lack}" if lack else (extension.__doc__ or "").strip().partition("\n")[0]


def _test(args: Namespace) -> int:
    from mwrg_core.conformance.suite import ConformanceError, check_solver

    try:
        answered = check_solver(args.name, games=args.games, seed=args.seed)
    except ConformanceError as error:
        print(f"FAILED  {error}")
        return error.exit_code
    print(f'PASSED  solver "{args.name}" gave the right answer to {answered:,} questions')
    return 0


def _new(args: Namespace) -> int:
    name = args.name
    if not re.fullmatch(r"[a-z][a-z0-9]*([-_][a-z0-9]+)*", name):
        raise InputError(f'"{name}" cannot name a solver: use a-z, 0-9 and -, as in my-solver')
    if any(solver.name == name for solver in default_registry().all(Solver)):
        raise InputError(f'a solver named "{name}" is installed already')
    words = re.split("[-_]", name)
    # The suffix keeps the module from shadowing one of mwrg's own, such as mwrg_json.
    module = f"mwrg_{'_'.join(words)}" + ("" if words[-1] == "solver" else "_solver")
    title = "".join(map(str.capitalize, module.split("_")[1:])).removesuffix("Solver") or "My"
    folder = Path(args.out or name)
    targets = {
        "pyproject.toml.in": folder / "pyproject.toml",
        "solver.py.in": folder / f"{module}.py",
        "test.py.in": folder / "tests" / f"test_{module}.py",
    }
    files = {}
    for template, path in targets.items():
        if path.exists():
            raise InputError("exists already, so nothing is written", str(path))
        text = Template((_TEMPLATES / template).read_text(encoding="utf-8"))
        files[path] = text.substitute(name=name, module=module, title=f"{title}Solver").encode()
    write_files(files)
    print(*(f"wrote {path}" for path in files), sep="\n")
    place = folder if folder.is_absolute() else f"./{folder}"
    print(f"\nNext:\n  pip install -e {place}\n  mwrg plugins test {name}")
    return 0
