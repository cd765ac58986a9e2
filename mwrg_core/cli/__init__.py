"""The `mwrg` command. Each module with `add_arguments` and `run` is one subcommand."""
