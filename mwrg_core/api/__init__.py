"""Load, solve, check, reduce, verify and export: the door for commands and programs alike."""
