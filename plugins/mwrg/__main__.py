"""`python -m mwrg` is the `mwrg` command."""

from mwrg_core.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
