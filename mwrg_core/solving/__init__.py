"""Chooses a solver, runs it, and checks the shape of what it returned."""
