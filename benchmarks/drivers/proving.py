"""Times a whole command that writes or checks a proof, or counts a packed table's labels.

proving.py time EXIT_CODE COMMAND...
proving.py labels FILE
"""

import json
import subprocess
import sys
import time


def timed(code: str, *command: str) -> None:
    started = time.perf_counter()
    done = subprocess.run(command, stdout=subprocess.DEVNULL)
    if done.returncode != int(code):
        sys.exit(f"mwrg exits with {done.returncode}, not {code}")
    print(json.dumps({"seconds": time.perf_counter() - started, "value": None}))


def labels(file: str) -> None:
    from mwrg_core import load_proof

    table = load_proof(file)._body
    print(sum(len(table.labels(vertex)) for vertex in range(len(table))))


if __name__ == "__main__":
    (timed if sys.argv[1] == "time" else labels)(*sys.argv[2:])
