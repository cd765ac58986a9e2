"""Holds a solver against a brute-force oracle and the verifier."""
