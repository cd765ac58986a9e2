"""The `mwrg` command: arguments in, text out."""
