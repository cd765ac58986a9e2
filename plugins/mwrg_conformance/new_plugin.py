"""`mwrg plugins new`."""

import re
from argparse import ArgumentParser, Namespace
from pathlib import Path
from string import Template

from mwrg_core import InputError, Solver
from mwrg_core.documents.output import write_files
from mwrg_core.hooks.registry import default_registry

_TEMPLATES = Path(__file__).with_name("template")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", help="the solver's name, such as my-solver")
    parser.add_argument("--out", metavar="DIR", help="the package's folder (default: NAME)")


def run(args: Namespace) -> int:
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
