"""`try_install.py native|python`: uses the installed mwrg in an empty folder, as a new user would.

With `native`, every native part must be there and in use. With `python`, none may be.
"""

import json
import os
import subprocess
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

PLUGINS = Path(__file__).resolve().parents[1] / "plugins"
MODEL = """\
mdp
module walk
  x : [0..3] init 0;
  [go] x < 3 -> 0.9 : (x'=x+1) + 0.1 : (x'=x);
endmodule
rewards "time" [go] true : 2; endrewards
"""


def require(holds: bool, what: str) -> None:
    if not holds:
        sys.exit(f"try_install: {what}")


def mwrg(*arguments: str) -> subprocess.CompletedProcess[str]:
    done = subprocess.run(
        [sys.executable, "-m", "mwrg", *arguments], capture_output=True, text=True
    )
    require(done.returncode == 0, f"mwrg {' '.join(arguments)}:\n{done.stdout}{done.stderr}")
    return done


def main(is_native: bool) -> None:
    # Each native module has its types beside its package's source.
    modules = [f"{stub.parent.name}.{stub.stem}" for stub in PLUGINS.glob("*/_*.pyi")]
    require(len(modules) > 5, f"the native modules are not listed in {PLUGINS}")
    for name in modules:
        require(bool(find_spec(name)) == is_native, f"{name} is {'not ' * is_native}installed")
        if is_native:
            import_module(name)
    mwrg("init")
    mwrg("run", "pipeline.yaml", "--jobs", "2", "--html", "report.html")
    Path("walk.prism").write_text(MODEL)
    game = ["walk.prism", "--target", "x=3", "--faults", "2"]
    solved = mwrg("solve", *game, "--json", "--certificate", "walk.proof")
    result = json.loads(solved.stdout)
    require(result["value"] == [[10]], f"the PRISM model gives {result['value']}")
    require((result["solver"] == "label-setting") == is_native, f"{result['solver']} solved it")
    require(("slower" not in solved.stderr) == is_native, f"the notes are {solved.stderr!r}")
    mwrg("verify", *game, "walk.proof", "--ensures", "10")


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        os.environ["MWRG_CACHE"] = os.path.join(folder, "cache")
        os.chdir(folder)
        try:
            main(is_native=sys.argv[1] == "native")
        finally:
            os.chdir(PLUGINS)  # Windows cannot remove the current folder.
