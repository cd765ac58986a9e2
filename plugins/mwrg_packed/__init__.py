"""Packed proofs: their format, and the checker that shares no source with any solver.

docs/proofs.md gives the layout. `file` reads and writes it, `table` and `graph` are its bodies, and
`claims` checks them: with `checker/` where that was built, and else with `twin`.
"""
