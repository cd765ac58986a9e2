"""Installs the checkout for editing, with a line for each step. A failure shows the whole log."""

import re
import subprocess
import sys
from pathlib import Path

LOG = Path("build/install.log")
_COMPILED = re.compile(r"\[\s*(\d+/\d+|\d+%)\] Building CXX object (?:plugins/(\w+))?.*/(\S+)\.o")
_TOLD = re.compile(r"could not be built|mwrg will use|it is left out|^Installing collected")


def main() -> int:
    LOG.parent.mkdir(exist_ok=True)
    command = [sys.executable, "-m", "pip", "install", "--verbose", "--editable", "."]
    build = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    with LOG.open("w") as log, build:
        for line in build.stdout or ():
            log.write(line)
            if compiled := _COMPILED.search(line):
                done, package, file = compiled.groups()
                print(f"  [{done}] {package or 'nanobind'}: {file}", flush=True)
            elif _TOLD.search(line):
                print(f"  {line.strip()}", flush=True)
    if build.returncode:
        print(LOG.read_text(), file=sys.stderr)
    else:
        print(f"mwrg is installed. The build's log is {LOG}.")
    return int(build.returncode)


if __name__ == "__main__":
    sys.exit(main())
