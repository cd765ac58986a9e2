"""Builds strategies, counter-strategies, certificates and explanations from solvers' answers."""
